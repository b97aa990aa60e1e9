#include "run/rows.h"

#include <inttypes.h>

bool orbit_survives(run *r, orbit *o, const char *fault)
{
    if (fault && orbit_is_going(o)) {
        o->failure = text_of(r->scope, "step %" PRId64 ", from t = %s: %s", run_steps(r) + 1,
                             format_double(run_time(r)).text, fault);
        r->failures++;
    }
    return orbit_is_going(o);
}

void update_solutions(run *r)
{
    if (r->solved_at == run_steps(r))
        return;
    r->solved_at = run_steps(r);
    const char *fault = r->driver->solution(r, r->solution);
    for (size_t i = 0; i < r->count; i++) {
        orbit *o = &r->orbits[i];
        if (o->retired)
            continue;
        double zero_if_finite = 0;
        for (size_t k = 0; k < r->dim; k++)
            zero_if_finite += 0 * (o->y[k] = r->solution[k * r->lanes + i]);
        orbit_survives(r, o, zero_if_finite == 0 ? fault : "the state is not finite");
    }
}

void hand_out(run *r, orbit *o, bool event, double t, const double *y)
{
    const glint_invariant *invariants = o->instance->problem->table.invariants;
    for (size_t k = 0; k < r->invariants; k++)
        r->errors[k] = tracker_add(&o->trackers[k], t - r->plan->span.from,
                                   invariants[k].value(&o->instance->self, t, y));
    if (r->on_row)
        r->on_row(r->context, &(row){o->number, event, t, y, r->errors});
}

void take_samples(run *r, double t)
{
    update_solutions(r);
    for (orbit *o = r->orbits; o < r->orbits + r->count; o++)
        if (orbit_is_going(o))
            hand_out(r, o, false, t, o->y);
}
