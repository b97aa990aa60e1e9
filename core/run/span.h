/* The grid of times from + n * step. */
#ifndef GLINT_RUN_SPAN_H
#define GLINT_RUN_SPAN_H

#include "base/scope.h"

typedef struct span {
    double from, step, until;
    int64_t steps;    /* whole ones */
    int64_t off_grid; /* 1 if a side step follows them, to reach `until` */
} span;

/* The direction comes from the two times. An end that misses the grid only by rounding is on it.
 * Both refuse a step of zero, and a span with more steps than doubles can tell apart. */
span span_until(scope *s, double from, double step, double until);
span span_of_steps(scope *s, double from, double step, int64_t steps);

/* So many equal parts, or as many as doubles can tell apart. */
span span_divided(scope *s, double from, double until, int64_t parts);

static inline double span_time(const span *times, int64_t n)
{
    return times->from + (double)n * times->step;
}

/* The last grid point that is not past t, which lies in the span. */
int64_t span_index(const span *times, double t, bool *on_grid);

#endif
