#ifndef GLINT_PLOT_SURVEY_PLOT_H
#define GLINT_PLOT_SURVEY_PLOT_H

#include "report/survey.h"

/* A panel for each finding that varies: a curve over one parameter, or a map over two. */
void survey_draw(const survey *v, const char *path);

#endif
