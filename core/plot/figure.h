/* Pictures, drawn by gnuplot. Every label is drawn as it is typed. */
#ifndef GLINT_PLOT_FIGURE_H
#define GLINT_PLOT_FIGURE_H

#include "plot/panel.h"

typedef struct figure {
    scope *owner;
    const char *title;
    size_t columns;
    panel *panels; /* row by row */
    size_t count, capacity;
    size_t width, height; /* in pixels; zeros for the usual size */
} figure;

/* The panel's address lasts until the next is added. */
panel *figure_add_panel(figure *f, panel p);
void figure_add_curve(figure *f, panel *p, curve c);

/* Refuses a path that is not .png, .svg, .pdf or "-", and a machine without gnuplot. */
void figure_check(scope *s, const char *path);

void figure_draw(const figure *f, const char *path);

#endif
