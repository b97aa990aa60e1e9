/* The picture of a method's stability. */
#ifndef GLINT_PLOT_ANALYSIS_PLOT_H
#define GLINT_PLOT_ANALYSIS_PLOT_H

#include "analysis/analysis.h"
#include "method/method_file.h"

void analysis_draw(scope *s, const method_file *file, const analysis *a, const char *path);

#endif
