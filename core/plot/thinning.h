/* Keeps any number of points in bounded memory, well enough to draw them. Both start as zeros. */
#ifndef GLINT_PLOT_THINNING_H
#define GLINT_PLOT_THINNING_H

#include "base/archive.h"
#include "plot/figure.h"

enum { ENVELOPE_BINS = 2048, TRAIL_POINTS = 1 << 16 };

/* The lowest and the highest point of each bin, so no spike is lost. Bins merge as they run out. */
typedef struct envelope {
    uint64_t seen, merges;
    struct {
        point low, high;
    } bins[ENVELOPE_BINS];
} envelope;

void envelope_add(envelope *e, double x, double y);
curve envelope_curve(scope *s, const envelope *e);
void envelope_archive(archive *a, const char *name, envelope *e);

/* Every point, then every second one, and so on. */
typedef struct trail {
    uint64_t seen, halvings;
    point points[TRAIL_POINTS];
} trail;

void trail_add(trail *t, point p);

/* For points that are not a line. It keeps one of each slot as if by lot, since every second point
 * of a cycle may be only half of it. */
void trail_scatter(trail *t, point p);

/* A line if the points follow one another closely, and else dots. */
curve trail_curve(const trail *t);
void trail_archive(archive *a, const char *name, trail *t);

void widen_box(point *low, point *high, point p);

/* With a gap wherever a coordinate that may wrap round leaps across the picture. */
curve curve_broken(scope *s, curve line, bool x_wraps, bool y_wraps);

#endif
