#include "job/summary.h"

summary summary_of(scope *s, const run *r, double seconds, const journal *warnings)
{
    const monitor *m = r->watch->monitor;
    const orbit *o = r->orbits;
    const stepper *st = r->integrator->main;
    return (summary){
        .instance = o->instance,
        .plan = *r->plan,
        .solver = st->system.block_count ? st->solver->name : "none",
        .failure = o->failure ? text_of(s, "%s", o->failure) : NULL,
        .evaluations = run_evaluations(r),
        .crossings = o->crossings,
        .seconds = seconds,
        .lyapunov = r->lyapunov,
        .y = s == r->scope ? o->y : scope_copy(s, o->y, r->dim, sizeof *o->y),
        .trackers = scope_copy(s, o->trackers, r->invariants, sizeof *o->trackers),
        .parasitic = m && m->window > 1 ? scope_copy(s, m->records, 1, sizeof *m->records) : NULL,
        .warnings = warnings};
}
