#include "section/strobe.h"

#include <float.h>

strobe strobe_new(scope *s, const section *surface, const instance *in, double from)
{
    meter g = meter_new(s, &surface->g, in), slope = meter_new(s, surface->rate, in);
    const double rate = meter_value(&slope, 0);
    return (strobe){meter_value(&g, 0), rate, section_period(s, surface, in), from,
                    rate > 0 ? surface->up : rate < 0 && surface->down};
}

static double rounding_at(const strobe *light, double t)
{
    return 4 * DBL_EPSILON * (fabs(t) + fabs(light->from) + fabs(light->offset / light->rate));
}

/* The number of the last flash that is not after t. They are numbered in the run's direction, in
 * which g changes by `pitch` from each to the next. */
static double last_flash(const strobe *light, double pitch, double t, double direction)
{
    return floor((light->offset + light->rate * (t + direction * rounding_at(light, t))) / pitch);
}

const char *strobe_step(const strobe *light, integrator *side, const waypoint *start,
                        const waypoint *end, double *work, crossing_sink sink)
{
    if (!light->counts)
        return NULL;
    const double direction = copysign(1, end->offset),
                 pitch = copysign(light->period, direction * light->rate),
                 before = last_flash(light, pitch, start->t, direction),
                 count = last_flash(light, pitch, end->t, direction) - before;
    if (!(count <= MOST_TURNS) ||
        !(light->period > 4 * fabs(light->rate) * rounding_at(light, end->t)))
        return "the period after 'mod' is too short for this step, or for t to tell its multiples "
               "apart";
    for (int k = 1; k <= count; k++) {
        const double t = ((before + k) * pitch - light->offset) / light->rate + 0;
        const bool at_end = fabs(t - end->t) <= rounding_at(light, end->t);
        const char *fault =
            at_end ? NULL : integrator_jump(side, start->t, start->y, t - start->t, work);
        if (fault)
            return fault;
        sink.take(sink.context, t, at_end ? end->y : work);
    }
    return NULL;
}
