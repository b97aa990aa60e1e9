#include "watch/conservation.h"

#include "base/random.h"

static const double INTOLERABLE = 1e-2;

typedef struct probe {
    const subject *subject;
    const glint_invariant *invariant;
    double t;
    const double *y;
    double *direction, *moved;
} probe;

static double value_at(const probe *p, double delay, double distance)
{
    for (size_t k = 0; k < p->subject->dim; k++)
        p->moved[k] = p->y[k] + distance * p->direction[k];
    return p->invariant->value(&p->subject->instance->self, p->t + delay, p->moved);
}

/* The largest change when each component moves by up to so many times its entry of `sizes`. */
static double sensitivity(const probe *p, const double *sizes, double distance)
{
    const double here = value_at(p, 0, 0);
    double largest = 0;
    for (uint64_t seed = 1, round = 0; round < 4; round++) {
        for (size_t k = 0; k < p->subject->dim; k++)
            p->direction[k] = sizes[k] * random_signed(&seed);
        largest = fmax(largest, fabs(value_at(p, 0, distance) - here));
    }
    return largest;
}

/* Whether it changes along f about as fast as in other directions. */
static bool varies_by_itself(scope *s, const probe *p)
{
    const subject *o = p->subject;
    const double delay = 0x1p-12 * o->stepper->step;
    double *slope = NEW(s, double, o->dim);
    if (!instance_slope(o->instance, p->t, p->y, slope))
        return false;
    const double usual = sensitivity(p, slope, delay), here = value_at(p, 0, 0);
    for (size_t k = 0; k < o->dim; k++)
        p->direction[k] = slope[k];
    return fabs(value_at(p, delay, delay) - value_at(p, -delay, -delay)) >
           1e-4 * usual + 64 * DBL_EPSILON * fabs(here);
}

static void examine(scope *s, subject *o, probe p, double initial, double value)
{
    p.direction = NEW(s, double, o->dim);
    p.moved = NEW(s, double, o->dim);
    /* An invariant may be zero, or nearly, so its own size is not the only scale. */
    if (fabs(value - initial) <= sensitivity(&p, o->amplitudes, INTOLERABLE))
        return;
    if (varies_by_itself(s, &p))
        subject_warn(o, NOTE_INPUT,
                     "%s is given as an invariant, but the equations do not keep it constant",
                     p.invariant->name);
    else
        subject_warn(o, DOUBT_INVARIANT,
                     "the invariant %s has gone from %.6g to %.6g by t = %.6g; the result is in "
                     "doubt, so take a smaller step or tolerance, or a method of higher order",
                     p.invariant->name, initial, value, p.t);
}

void examine_invariants(subject *o, const double *initial, double t, const double *y)
{
    const problem *p = o->instance->problem;
    for (size_t k = 0; k < p->invariant_names.count && !subject_was_told(o, DOUBT_INVARIANT); k++) {
        const glint_invariant *invariant = &p->table.invariants[k];
        const double value = invariant->value(&o->instance->self, t, y);
        if (!isfinite(initial[k]) || fabs(value - initial[k]) <= INTOLERABLE * fabs(initial[k]))
            continue;
        scope *work = scope_child(o->scope);
        examine(work, o, (probe){o, invariant, t, y}, initial[k], value);
        scope_close(work);
    }
}
