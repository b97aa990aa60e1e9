#include "periodic/returns.h"

enum { MOST_CORRECTIONS = 12, MOST_LAPS = 64 };

bool states_coincide(const shooting *sh, const double *a, const double *b)
{
    return scaled_distance(a, b, sh->scales, sh->loop.dim, 1) <
           fmin(1e-8 + 100 * sh->error, 1e-2) * loop_extent(&sh->loop, sh->scales);
}

double time_to_plane(const shooting *sh, const double *start, const double *mark, double guess,
                     double *y)
{
    const loop *l = &sh->loop;
    const instance *in = sh->mover->orbit;
    double *normal = NEW(sh->scope, double, l->dim), *slope = NEW(sh->scope, double, l->dim),
           time = guess;
    instance_slope(in, l->from, mark, normal);
    for (int i = 0; i < MOST_CORRECTIONS && fabs(time - guess) < l->period / 2; i++) {
        if (!mover_follow(sh->mover, loop_excursion(l, time, start, y)) ||
            !instance_slope(in, l->from, y, slope))
            break;
        double height = 0, rate = 0;
        for (size_t k = 0; k < l->dim; k++) {
            height += normal[k] / sh->scales[k] * ((y[k] - mark[k]) / sh->scales[k]);
            rate += normal[k] / sh->scales[k] * (slope[k] / sh->scales[k]);
        }
        time -= height / rate;
        if (fabs(height / rate) < fmax(1e-13, sh->error) * l->period)
            return time;
    }
    return NAN;
}

int count_laps(const shooting *sh, forcing *force)
{
    const loop *l = &sh->loop;
    double *y = scope_copy(sh->scope, l->nodes, l->dim, sizeof *y), now = l->from;
    for (int laps = MOST_LAPS; laps > 1; laps--) {
        const double lap = l->period / laps;
        leg way = loop_excursion(l, l->from + lap - now, y, y);
        way.from = now;
        way.until = now = l->from + lap;
        if (!mover_follow(sh->mover, way))
            break;
        if (states_coincide(sh, y, l->nodes) && (!force || forcing_repeats(force, lap)))
            return laps;
    }
    return 1;
}
