#include "periodic/forcing.h"

#include "base/norm.h"
#include "base/random.h"

enum { PROBES = 64, MOST_CORRECTIONS = 12 };

struct forcing {
    const instance *instance;
    size_t dim;
    double from, times[PROBES];
    double *states, *slopes; /* a row for each probe */
    double *scales;          /* for each component of f */
    double *changes[2];
};

/* What becomes of f at each probe after a delay, in `scales`; 0 where f is not defined. */
static const double *change_after(const forcing *f, double delay, double *change)
{
    for (size_t k = 0, at = 0; k < PROBES; k++) {
        const bool defined =
            instance_slope(f->instance, f->times[k] + delay, f->states + at, change + at);
        for (size_t i = 0; i < f->dim; i++, at++) {
            const double difference = (change[at] - f->slopes[at]) / f->scales[i];
            change[at] = defined && isfinite(difference) ? difference : 0;
        }
    }
    return change;
}

/* Every second state is off y, where the forcing may happen to vanish. */
static void place_probes(forcing *f, const double *y, double length)
{
    const double largest = largest_size(y, f->dim), usual = largest > 0 ? largest : 1;
    uint64_t seed = 1;
    for (size_t k = 0; k < PROBES; k++) {
        double *state = f->states + k * f->dim, *slope = f->slopes + k * f->dim;
        f->times[k] = f->from + length * ((double)k + 0.5 + random_signed(&seed) / 2) / PROBES;
        for (size_t i = 0; i < f->dim; i++)
            state[i] = y[i] + (k % 2 ? 0.1 * random_signed(&seed) * (y[i] != 0 ? y[i] : usual) : 0);
        const bool defined = instance_slope(f->instance, f->times[k], state, slope);
        for (size_t i = 0; i < f->dim; i++) {
            slope[i] = defined && isfinite(slope[i]) ? slope[i] : (double)NAN;
            f->scales[i] = fmax(f->scales[i], fabs(slope[i]));
        }
    }
}

forcing *forcing_find(scope *s, const instance *in, const double *y, double from, double length)
{
    const size_t dim = in->self.dim, size = PROBES * dim;
    forcing *f = NEW(s, forcing, 1);
    *f = (forcing){in,
                   dim,
                   from,
                   .states = NEW(s, double, size),
                   NEW(s, double, size),
                   NEW(s, double, dim),
                   {NEW(s, double, size), NEW(s, double, size)}};
    place_probes(f, y, length);
    const double *change = change_after(f, length / M_PI / M_E, f->changes[0]);
    return largest_size(change, size) > 1e-14 ? f : NULL;
}

bool forcing_repeats(forcing *f, double period)
{
    return largest_size(change_after(f, period, f->changes[0]), PROBES * f->dim) <=
           1e-12 * (1 + fabs(f->from) / period);
}

/* A Gauss-Newton step towards no change. */
static double correction(forcing *f, double period)
{
    const double nudge = 1e-7 * period, *change = change_after(f, period, f->changes[0]),
                 *nudged = change_after(f, period + nudge, f->changes[1]);
    double along = 0, square = 0;
    for (size_t i = 0; i < PROBES * f->dim; i++) {
        along += change[i] * (nudged[i] - change[i]);
        square += (nudged[i] - change[i]) * (nudged[i] - change[i]);
    }
    return square > 0 ? -nudge * along / square : 0;
}

double forcing_period(forcing *f, double guess)
{
    if (forcing_repeats(f, guess))
        return guess;
    double period = guess;
    for (int i = 0; i < MOST_CORRECTIONS; i++)
        period += correction(f, period);
    return fabs(period - guess) <= guess / 10 && forcing_repeats(f, period) ? period : (double)NAN;
}
