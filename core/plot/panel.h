/* What a picture is made of. */
#ifndef GLINT_PLOT_PANEL_H
#define GLINT_PLOT_PANEL_H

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
    bool shaded; /* a line or dots, coloured by z */
} curve;

static inline bool is_grid(const curve *c)
{
    return c->mark == MARK_HEAT || c->mark == MARK_REGION;
}

typedef struct scale {
    const char *label;
    bool log;
    bool fixed[2]; /* otherwise that end follows the points */
    double ends[2];
} scale;

typedef enum aspect {
    ASPECT_FREE,
    ASPECT_EQUAL,
    ASPECT_NATURAL, /* equal, unless the points are so spread that x and y must differ in kind */
} aspect;

typedef struct panel {
    const char *title;
    scale x, y, z;
    aspect aspect;
    curve *curves;
    size_t count, capacity;
} panel;

#endif
