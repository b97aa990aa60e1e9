#include "watch/jumps.h"

enum { HALVINGS = 36 };

/* The straight line through the last two steps, from 0 to 1. */
typedef struct chord {
    const subject *subject;
    size_t component;
    double *y, *slope;
} chord;

static double time_at(const chord *c, double share)
{
    return subject_time(c->subject, 2) + 2 * share * c->subject->stepper->step;
}

static double slope_at(const chord *c, double t, double share)
{
    const subject *o = c->subject;
    for (size_t k = 0; k < o->dim; k++) {
        const double first = subject_value(o, k, 2);
        c->y[k] = first + share * (subject_value(o, k, 0) - first);
    }
    return instance_slope(o->instance, t, c->y, c->slope) ? c->slope[c->component] : (double)NAN;
}

/* Follows the half over which f changes more. Returns where the change stays, or NaN. */
static double find_jump(const chord *c)
{
    double low = 0, width = 1, at_low = slope_at(c, time_at(c, 0), 0),
           at_high = slope_at(c, time_at(c, 1), 1);
    const double least =
        1e-2 * fabs(at_high - at_low) + 1e-9 * MAXIMUM(fabs(at_low), fabs(at_high));
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
        width /= 2;
        const double at_middle = slope_at(c, time_at(c, low + width), low + width);
        if (fabs(at_middle - at_low) < fabs(at_high - at_middle)) {
            low += width;
            at_low = at_middle;
        } else {
            at_high = at_middle;
        }
        if (!(fabs(at_high - at_low) > least))
            return NAN;
    }
    /* A jump at a fixed time is the same for every orbit, and does no harm. */
    const double t = time_at(c, low), reach = 0x1p-16;
    const double across = slope_at(c, t, low + reach) - slope_at(c, t, low - reach);
    const double jump = fabs(at_high - at_low);
    return fabs(across) > jump / 2 && jump > subject_rounding(c->subject, c->component)
               ? t
               : (double)NAN;
}

void examine_for_jump(subject *o, size_t component)
{
    scope *work = scope_child(o->scope);
    const double t =
        find_jump(&(chord){o, component, NEW(work, double, o->dim), NEW(work, double, o->dim)});
    if (!isnan(t))
        subject_warn(o, DOUBT_JUMP,
                     "the force jumps at t = %.6g, in the equation for %s; a tangent vector does "
                     "not feel that, so the Lyapunov exponent is in doubt: smooth the jump, as "
                     "tanh(x/0.01) does for sign(x)",
                     t, state_name(work, o->instance, component));
    scope_close(work);
}
