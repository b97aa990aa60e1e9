#include "periodic/returns.h"

enum { MOST_CORRECTIONS = 12, MOST_LAPS = 64, HALVINGS = 24 };

static double distance_between(const shooting *sh, const double *a, const double *b)
{
    double distance = 0;
    for (size_t i = 0; i < sh->loop.dim; i++)
        distance = hypot(distance, loop_difference(&sh->loop, a, b, i) / sh->scales[i]);
    return distance;
}

bool states_coincide(const shooting *sh, const double *a, const double *b)
{
    return distance_between(sh, a, b) <
           fmin(1e-8 + 100 * sh->error, 1e-2) * loop_extent(&sh->loop, sh->scales);
}

/* The part of a - b that lies along the normal. */
static double along(const shooting *sh, const double *normal, const double *a, const double *b)
{
    double sum = 0;
    for (size_t k = 0; k < sh->loop.dim; k++)
        sum += normal[k] / sh->scales[k] * (loop_difference(&sh->loop, a, b, k) / sh->scales[k]);
    return sum;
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
        const bool arrived = start ? mover_follow(sh->mover, loop_excursion(l, time, start, y))
                                   : loop_state_at(l, sh->mover, time, y);
        if (!arrived || !instance_slope(in, l->from, y, slope))
            break;
        const double height = along(sh, normal, y, mark);
        double rate = 0;
        for (size_t k = 0; k < l->dim; k++)
            rate += normal[k] / sh->scales[k] * (slope[k] / sh->scales[k]);
        time -= height / rate;
        if (fabs(height / rate) < fmax(1e-13, sh->error) * l->period)
            return time;
    }
    return NAN;
}

/* Of the legs that cross the plane as the flow at the mark does, the one that begins nearest to the
 * mark; or the count of legs. */
static size_t crossing_leg(const shooting *sh, const double *normal, const double *mark)
{
    const loop *l = &sh->loop;
    size_t best = l->count;
    double least = INFINITY;
    for (size_t k = 0; k < l->count; k++) {
        const double *node = l->nodes + k * l->dim, *next = l->nodes + (k + 1) % l->count * l->dim,
                     distance = distance_between(sh, node, mark);
        if (along(sh, normal, node, mark) <= 0 && along(sh, normal, next, mark) > 0 &&
            distance < least) {
            best = k;
            least = distance;
        }
    }
    return best;
}

double time_beside(const shooting *sh, const double *mark)
{
    const loop *l = &sh->loop;
    double *normal = NEW(sh->scope, double, l->dim), *y = NEW(sh->scope, double, l->dim);
    const double near_start = time_to_plane(sh, NULL, mark, 0, y);
    instance_slope(sh->mover->orbit, l->from, mark, normal);
    const size_t k = crossing_leg(sh, normal, mark);
    if (!isnan(near_start) || k == l->count)
        return near_start;
    double low = l->period * loop_share(l, k), high = l->period * loop_share(l, k + 1);
    for (int i = 0; i < HALVINGS && loop_state_at(l, sh->mover, (low + high) / 2, y); i++)
        *(along(sh, normal, y, mark) > 0 ? &high : &low) = (low + high) / 2;
    const double time = time_to_plane(sh, NULL, mark, low, y);
    return time - l->period * round(time / l->period);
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
