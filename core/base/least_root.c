/* Intervals are searched from left to right. A wide one is passed over if the function is a power
 * of x on it, and a narrow one if the function bends too little to reach zero. Any other is split.
 */
#include "base/least_root.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* The evaluations to spend on intervals with no change of sign, lest a wave take for ever. */
enum { PATIENCE = 20000 };

static const double SHARE = 0.4785533905932738; /* irrational, so that no wave is in step with it */

typedef struct sample {
    double x, f;
} sample;

typedef struct hunt {
    const root_task *task;
    int patience;
    bool falling; /* |f|, on the way to the present interval */
    double root;
} hunt;

static double value_at(const hunt *h, double x)
{
    return h->task->value(h->task->context, x);
}

static double noise_at(const hunt *h, double x)
{
    return h->task->noise(h->task->context, x);
}

static bool accept(hunt *h, double x)
{
    h->root = x;
    return true;
}

static bool crosses(sample a, sample b)
{
    return b.f == 0 || (a.f < 0 && b.f > 0) || (a.f > 0 && b.f < 0);
}

/* Moves on from a to b, and takes a minimum of |f| that is zero but for rounding. */
static bool pass(hunt *h, sample a, sample b)
{
    const bool turns = h->falling && fabs(b.f) > fabs(a.f);
    if (a.f != b.f)
        h->falling = fabs(b.f) < fabs(a.f);
    return turns && h->patience-- > 0 && fabs(a.f) <= noise_at(h, a.x) && accept(h, a.x);
}

/* Between adjacent numbers. At a root, unlike a pole or a jump, f is far larger close by. */
static bool settle(hunt *h, sample a, sample b)
{
    const sample best = fabs(a.f) < fabs(b.f) || isnan(b.f) ? a : b;
    const double nearby =
        fmin(fabs(value_at(h, best.x * (1 - 0x1p-26))), fabs(value_at(h, best.x * (1 + 0x1p-26))));
    if (isfinite(best.f) && (fabs(best.f) <= nearby / (crosses(a, b) ? 8 : 2048) ||
                             fabs(best.f) <= noise_at(h, best.x)))
        return accept(h, best.x);
    return false;
}

static bool is_featureless(const hunt *h, sample a, sample m, sample b, bool wide)
{
    if (crosses(a, m) || crosses(m, b))
        return false;
    const bool undefined = !isfinite(a.f) && !isfinite(m.f) && !isfinite(b.f);
    if (wide)
        return (b.x < h->task->low || a.x > h->task->high) &&
               (undefined || fabs(log(m.f / a.f) - SHARE * log(b.f / a.f)) < 1e-6);
    const double bend = fabs(m.f - (a.f + SHARE * (b.f - a.f)));
    return undefined || h->patience <= 0 || 8 * bend < fmin(fabs(m.f), fmin(fabs(a.f), fabs(b.f)));
}

static bool search(hunt *h, sample a, sample b)
{
    const bool wide = b.x > 1.1 * a.x;
    const double x = wide ? a.x * pow(b.x / a.x, SHARE) : a.x + SHARE * (b.x - a.x);
    if (x <= a.x || x >= b.x)
        return settle(h, a, b);
    const sample m = {x, value_at(h, x)};
    if (is_featureless(h, a, m, b, wide))
        return pass(h, a, m) || pass(h, m, b);
    h->patience -= !wide;
    return search(h, a, m) || search(h, m, b);
}

static bool is_asymptote(const hunt *h, double x)
{
    const double noise = fmax(noise_at(h, x), 0x1p-1000);
    return fabs(value_at(h, x * 0.999)) <= 4 * noise && fabs(value_at(h, 2 * x)) <= noise &&
           fabs(value_at(h, 4 * x)) <= noise;
}

/* Rounding makes f exactly zero on a short interval, whose middle is the best guess. */
static double centred(const hunt *h, double x)
{
    double zero = x, beyond = x * 1.001;
    if (value_at(h, x) != 0 || value_at(h, beyond) == 0)
        return x;
    for (int i = 0; i < 44; i++) {
        const double middle = zero + (beyond - zero) / 2;
        *(value_at(h, middle) == 0 ? &zero : &beyond) = middle;
    }
    const double middle = x + (zero - x) / 2;
    return value_at(h, middle) == 0 ? middle : x;
}

double least_root(const root_task *task)
{
    hunt h = {task, PATIENCE};
    const double at_zero = value_at(&h, 0);
    if (isfinite(at_zero) && fabs(at_zero) <= noise_at(&h, 0))
        return 0;
    sample a = {DBL_MIN, value_at(&h, DBL_MIN)};
    while (a.x < 0x1p1000) {
        const sample b = {a.x * 0x1p16, value_at(&h, a.x * 0x1p16)};
        if (search(&h, a, b))
            return is_asymptote(&h, h.root) ? (double)NAN : centred(&h, h.root);
        a = b;
    }
    return NAN;
}
