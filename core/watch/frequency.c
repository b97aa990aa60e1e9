#include "watch/frequency.h"

#include "analysis/splitting_analysis.h"
#include "step/splitter.h"

enum { LEAST_DIMENSION = 1 << 20 };

/* Radians a step. */
static const double INTOLERABLE = 2e-3;

bool is_watched_as_a_whole(const stepper *st, size_t dim)
{
    return st->splitter && st->instance->halves->inverse_masses && st->dim == dim &&
           dim >= LEAST_DIMENSION;
}

/* The work that the force at q - share dq would do along dq. With no bends to keep, `next` holds
 * the last step's increment. */
static double work_along_step(const stepper *st, double t, double share)
{
    const partition *halves = st->instance->halves;
    splitter *sp = st->splitter;
    const double *y = stepper_value(st, 0);
    sp->forced_at = NAN;
    for (size_t k = 0; k < halves->count; k++)
        sp->argument[k] = y[halves->positions[k]] - share * st->next[halves->positions[k]];
    if (halves->force.one(&st->instance->self, t, st->rows, sp->argument, NULL, sp->rate))
        return NAN;
    double work = 0;
    for (size_t k = 0; k < halves->count; k++)
        work += sp->rate[k] * st->next[halves->positions[k]];
    return work;
}

/* Rayleigh's quotient: the stiffness along the step, over the inertia. An unstable mode soon is
 * most of the step. */
void examine_frequency(subject *o)
{
    const stepper *st = o->stepper;
    const partition *halves = st->instance->halves;
    const double t = subject_time(o, 0);
    double inertia = 0;
    for (size_t k = 0; k < halves->count; k++) {
        const double dq = st->next[halves->positions[k]], m = fabs(halves->inverse_masses[k]);
        inertia += m > 0 ? dq * dq / m : 0;
    }
    const double stiffness = fabs(work_along_step(st, t, 1) - work_along_step(st, t, 0));
    const double frequency = sqrt(stiffness / inertia), angle = fabs(st->step) * frequency;
    const scheme *c = st->scheme;
    const double miss =
        splitting_half_trace(c->drifts, c->kicks, c->kick_count, angle) - cos(angle);
    if (inertia > 0 && fabs(miss) > INTOLERABLE * fmin(angle, 1) + 1e-12)
        subject_warn(o, DOUBT_RESOLUTION,
                     "the step %s does not resolve the solution near t = %.6g, where it moves with "
                     "a frequency of %.2g; the result is in doubt, so take a smaller step, or let "
                     "--tolerance choose the steps",
                     format_double(fabs(st->step)).text, t, frequency);
}
