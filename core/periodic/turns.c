#include "periodic/turns.h"

/* The change in f when component i moves, or NaN. */
static double response(scope *s, const instance *in, double t, const double *y, size_t i,
                       double distance)
{
    const size_t dim = in->self.dim;
    double *moved = scope_copy(s, y, dim, sizeof *y), *slopes = NEW(s, double, 2 * dim), change = 0;
    moved[i] += distance;
    if (!instance_slope(in, t, y, slopes) || !instance_slope(in, t, moved, slopes + dim))
        return NAN;
    for (size_t k = 0; k < dim; k++)
        change = hypot(change, slopes[dim + k] - slopes[k]);
    return change;
}

static bool is_angle(scope *s, const instance *in, const leg *l, size_t i)
{
    const double to_turn = response(s, in, l->from, l->start, i, 2 * M_PI) +
                           response(s, in, l->until, l->end, i, 2 * M_PI),
                 to_radian = response(s, in, l->from, l->start, i, 1) +
                             response(s, in, l->until, l->end, i, 1);
    return to_turn < 1e-6 * to_radian;
}

const double *turns_gained(scope *s, mover *m, leg l)
{
    const size_t dim = m->orbit->self.dim;
    l.end = NEW(s, double, dim);
    if (!mover_follow(m, l))
        return NULL;
    double *gains = NEW(s, double, dim);
    bool any = false;
    for (size_t i = 0; i < dim; i++) {
        const double turns = round((l.end[i] - l.start[i]) / (2 * M_PI));
        gains[i] = turns != 0 && is_angle(s, m->orbit, &l, i) ? 2 * M_PI * turns : 0;
        any |= gains[i] != 0;
    }
    return any ? gains : NULL;
}
