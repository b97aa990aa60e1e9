#include "study/divergence.h"

#include "study/aside.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_MARKS = 256,
    MOST_NUMBERS = 1 << 22, /* in a trail */
    LASTING = 8             /* marks; fewer may be one fast passage, reached a little late */
};

/* Differences, as shares of a component's size. Chaotic runs do not end CLOSE by chance. */
static const double CLOSE = 1e-3, APART = 0.1;

trail trail_new(scope *s, const summary *first)
{
    const span *times = &first->plan.span;
    const size_t dim = first->instance->self.dim, steps = (size_t)MAXIMUM(first->steps, 1),
                 count = MINIMUM(MINIMUM(steps, MOST_MARKS), 1 + MOST_NUMBERS / dim);
    const trail path = {dim, count, 0, NEW(s, double, count), NEW(s, double, count *dim)};
    for (size_t k = 1; k < count; k++)
        path.times[k - 1] = times->from + (times->until - times->from) *
                                              pow((double)steps, (double)k / (double)count - 1);
    path.times[count - 1] = times->until;
    return path;
}

static void keep_state(void *context, const row *r)
{
    trail *path = context;
    if (r->event && path->filled < path->count)
        memcpy(path->states + path->dim * path->filled++, r->y, path->dim * sizeof *r->y);
}

summary trail_follow(trail *path, const job *j, run_plan plan, const double *initial)
{
    plan.at = path->times;
    plan.at_count = path->count;
    return run_aside(j, &plan, initial, NULL, (onlooker){keep_state, NULL, path});
}

/* Each component's largest size. One that holds nothing but the others' rounding errors never has
 * a digit, and counts as infinite. */
static const double *sizes_along(const job *j, const trail *path)
{
    double *sizes = NEW(j->scope, double, path->dim), motion = 0;
    for (size_t k = 0; k < path->filled; k++)
        for (size_t i = 0; i < path->dim; i++) {
            const double y = path->states[k * path->dim + i];
            sizes[i] = fmax(sizes[i], fmax(fabs(y), fabs(j->y0[i])));
            motion = fmax(motion, fabs(y - j->y0[i]));
        }
    for (size_t i = 0; i < path->dim; i++)
        if (sizes[i] <= 1e-10 * motion)
            sizes[i] = INFINITY;
    return sizes;
}

typedef struct gap {
    double share;
    size_t component;
} gap;

static gap widest_gap(const double *y, const trail *path, size_t mark, const double *sizes)
{
    gap widest = {0, 0};
    for (size_t i = 0; i < path->dim; i++) {
        const double share = fabs(y[i] - path->states[mark * path->dim + i]) / sizes[i];
        if (share > widest.share)
            widest = (gap){share, i};
    }
    return widest;
}

/* To three digits of the time that has passed, and not beyond the end. */
static double roughly(scope *s, double t, const span *times)
{
    const double digits = 3 + floor(log10(fmax(1, fabs(t / (t - times->from))))),
                 rounded = strtod(text_of(s, "%.*g", (int)fmin(digits, 17), t), NULL);
    return fabs(rounded - times->from) < fabs(times->until - times->from) ? rounded : times->until;
}

divergence find_divergence(const job *j, const summary *first, const trail *second)
{
    const double *sizes = sizes_along(j, second);
    const gap last = widest_gap(first->y, second, second->count - 1, sizes);
    if (last.share <= CLOSE)
        return (divergence){NAN, 0};
    trail again = trail_new(j->scope, first);
    trail_follow(&again, j, bare_plan(first), j->y0);
    divergence found = {first->plan.span.until, last.component};
    int lead = 0; /* of the marks at which the runs are apart, over the others */
    for (size_t k = 0; k < again.filled && lead < LASTING; k++) {
        const gap here = widest_gap(again.states + k * again.dim, second, k, sizes);
        if (here.share > APART && !lead)
            found = (divergence){again.times[k], here.component};
        lead = MAXIMUM(0, lead + (here.share > APART ? 1 : -1));
    }
    found.t = lead == LASTING || last.share > APART ? roughly(j->scope, found.t, &first->plan.span)
                                                    : (double)NAN;
    return found;
}
