/* A comparison as a picture: a panel for each method, or errors against cost. */
#ifndef GLINT_PLOT_COMPARISON_PLOT_H
#define GLINT_PLOT_COMPARISON_PLOT_H

#include "job/comparison.h"

void comparison_draw(const comparison *c);

#endif
