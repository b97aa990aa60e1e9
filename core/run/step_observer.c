/* Shows the end of each step of one orbit, for a picture. */
#include "run/observers.h"
#include "run/rows.h"

static int64_t interval(const run_plan *plan)
{
    return plan->shows_steps;
}

static void look(run *r, stride last)
{
    r->driver->catch_up(r, last.t);
    update_solutions(r);
    if (orbit_is_going(r->orbits))
        r->on_step(r->context, last.t, r->orbits->y);
}

const observer step_observer = {interval, look, .waits = true};
