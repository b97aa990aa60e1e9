#include "watch/jumps.h"

enum { HALVINGS = 36 };

typedef struct probe {
    chord line;
    size_t component;
    scope *scope;
    double *y, *slope;
} probe;

static double time_at(const probe *c, double share)
{
    return c->line.t + share * c->line.length;
}

static double slope_at(const probe *c, double t, double share)
{
    const chord *line = &c->line;
    for (size_t k = 0; k < line->instance->self.dim; k++)
        c->y[k] = line->first[k] + share * (line->last[k] - line->first[k]);
    return instance_slope(line->instance, t, c->y, c->slope) ? c->slope[c->component] : (double)NAN;
}

/* Follows the half over which f changes more. Returns where the change stays, or NaN. */
static double find_jump(const probe *c)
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
    return fabs(across) > jump / 2 &&
                   jump > slope_rounding(c->scope, c->line.instance, t, c->y, c->component)
               ? t
               : (double)NAN;
}

const char *describe_jump(scope *s, const chord *line, size_t component)
{
    const size_t dim = line->instance->self.dim;
    scope *work = scope_child(s);
    const double t =
        find_jump(&(probe){*line, component, work, NEW(work, double, dim), NEW(work, double, dim)});
    scope_close(work);
    return isnan(t) ? NULL
                    : text_of(s,
                              "the force jumps at t = %.6g, in the equation for %s; a tangent "
                              "vector does not feel that, so the Lyapunov exponent is in doubt: "
                              "smooth the jump, as tanh(x/0.01) does for sign(x)",
                              t, state_name(s, line->instance, component));
}

void examine_for_jump(subject *o, size_t component)
{
    scope *work = scope_child(o->scope);
    double *first = NEW(work, double, o->dim), *last = NEW(work, double, o->dim);
    subject_state(o, 2, first);
    subject_state(o, 0, last);
    const chord line = {o->instance, subject_time(o, 2), 2 * o->stepper->step, first, last};
    const char *found = describe_jump(work, &line, component);
    if (found)
        subject_warn(o, DOUBT_JUMP, "%s", found);
    scope_close(work);
}
