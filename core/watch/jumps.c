#include "watch/jumps.h"

enum { HALVINGS = 36 };

typedef struct probe {
    chord line;
    size_t component;
    scope *scope;
    double *y, *slope;
} probe;

/* One at a fixed time is the same for every orbit, and does no harm. */
typedef struct jump {
    enum { NO_JUMP, IN_TIME, WITH_STATE } kind;
    double t;
} jump;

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

/* Follows the half over which f changes more, to where the change stays. */
static jump locate(const probe *c)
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
            return (jump){NO_JUMP};
    }
    /* Where f is only steep, as beside a pole, it changes far more over a wider reach. */
    const double t = time_at(c, low), reach = 0x1p-16;
    const double across = fabs(slope_at(c, t, low + reach) - slope_at(c, t, low - reach)),
                 height = fabs(at_high - at_low);
    if (!(across < 16 * height &&
          height > slope_rounding(c->scope, c->line.instance, t, c->y, c->component)))
        return (jump){NO_JUMP};
    return (jump){across > height / 2 ? WITH_STATE : IN_TIME, t};
}

static jump find_jump(scope *s, const chord *line, size_t component)
{
    const size_t dim = line->instance->self.dim;
    scope *work = scope_child(s);
    const jump found =
        locate(&(probe){*line, component, work, NEW(work, double, dim), NEW(work, double, dim)});
    scope_close(work);
    return found;
}

static const char *describe(scope *s, const instance *in, size_t component, double t)
{
    return text_of(s,
                   "the force jumps at t = %.6g, in the equation for %s; a tangent "
                   "vector does not feel that, so the Lyapunov exponent is in doubt: "
                   "smooth the jump, as tanh(x/0.01) does for sign(x)",
                   t, state_name(s, in, component));
}

const char *describe_jump(scope *s, const chord *line, size_t component)
{
    const jump found = find_jump(s, line, component);
    return found.kind == WITH_STATE ? describe(s, line->instance, component, found.t) : NULL;
}

bool examine_for_jump(subject *o, size_t component)
{
    scope *work = scope_child(o->scope);
    double *first = NEW(work, double, o->dim), *last = NEW(work, double, o->dim);
    subject_state(o, 2, first);
    subject_state(o, 0, last);
    const chord line = {o->instance, subject_time(o, 2), 2 * o->stepper->step, first, last};
    const jump found = find_jump(work, &line, component);
    if (found.kind == WITH_STATE)
        subject_warn(o, DOUBT_JUMP, "%s", describe(work, o->instance, component, found.t));
    scope_close(work);
    return found.kind == IN_TIME;
}
