/* The picture of a method's stability. */
#ifndef GLINT_PLOT_ANALYSIS_PLOT_H
#define GLINT_PLOT_ANALYSIS_PLOT_H

#include "analysis/analysis.h"
#include "analysis/splitting_analysis.h"
#include "method/method_file.h"

void analysis_draw(scope *s, const method_file *file, const analysis *a, const char *path);
void splitting_draw(scope *s, const method_file *file, const splitting_analysis *a,
                    const char *path);

#endif
