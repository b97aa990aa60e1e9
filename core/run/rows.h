/* What the drivers and the observers do with a run's orbits. */
#ifndef GLINT_RUN_ROWS_H
#define GLINT_RUN_ROWS_H

#include "run/driver.h"

/* Ends the orbit if there is a fault. Returns whether it is still going. */
bool orbit_survives(run *r, orbit *o, const char *fault);

static inline bool run_is_alive(const run *r)
{
    return r->failures < r->count;
}

static inline bool orbit_is_going(const orbit *o)
{
    return !o->failure && !o->retired;
}

static inline bool run_is_going(const run *r)
{
    return r->failures + r->retired < r->count;
}

static inline bool comes_before(const run *r, double one, double other)
{
    return r->plan->span.step > 0 ? one < other : one > other;
}

/* Brings the run's `solution`, and the `y` of each orbit that has not stopped, to the present step.
 */
void update_solutions(run *r);

/* Tracks the invariants, and gives the row to the handler. */
void hand_out(run *r, orbit *o, bool event, double t, const double *y);

/* Hands out the present solution of every orbit that is going. */
void take_samples(run *r, double t);

#endif
