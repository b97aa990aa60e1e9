/* Where a panel's scales end, and their tics. */
#ifndef GLINT_PLOT_FRAMING_H
#define GLINT_PLOT_FRAMING_H

#include "plot/panel.h"

/* Whether the point has a place on the panel's scales, if perhaps beyond their ends. */
bool is_drawable(const panel *p, const curve *c, point at);

/* Whether any of the curve is within them. */
bool is_visible(const panel *p, const curve *c);

/* Adds gnuplot's commands for the scales. The terminal's characters are not square. */
void add_scales(text *script, const panel *p, bool square_pixels);

#endif
