/* Pictures, drawn by gnuplot. Every label is drawn as it is typed. */
#ifndef GLINT_PLOT_FIGURE_H
#define GLINT_PLOT_FIGURE_H

#include "base/text.h"

typedef struct point {
    double x, y, z;
} point;

typedef enum mark {
    MARK_LINE,
    MARK_MEASUREMENTS, /* a line through symbols */
    MARK_DOTS,
    MARK_GROUPS, /* dots; z is a whole number that picks the colour */
    MARK_HEAT,   /* a whole grid, row by row; z is the value */
    MARK_REGION, /* likewise, shaded where z is 1 */
} mark;

typedef struct curve {
    const char *label; /* for the legend, or NULL */
    mark mark;
    size_t colour;
    const point *points;
    size_t count;
} curve;

typedef struct panel {
    const char *title, *x_label, *y_label, *z_label;
    bool log_x, log_y, square;
    curve *curves;
    size_t count, capacity;
} panel;

typedef struct figure {
    scope *owner;
    const char *title;
    size_t columns;
    panel *panels; /* row by row */
    size_t count, capacity;
} figure;

/* The panel's address lasts until the next is added. */
panel *figure_add_panel(figure *f, panel p);
void figure_add_curve(figure *f, panel *p, curve c);

/* Refuses a path that is not .png, .svg, .pdf or "-", and a machine without gnuplot. */
void figure_check(scope *s, const char *path);

void figure_draw(const figure *f, const char *path);

#endif
