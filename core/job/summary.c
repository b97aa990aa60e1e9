#include "job/summary.h"

static double growth_time(const run *r, const monitor *m)
{
    if (!m || !m->records->grew_at)
        return NAN;
    return r->course ? m->growth_time : span_time(&r->plan->span, m->records->grew_at);
}

summary summary_of(scope *s, const run *r, double seconds, const journal *warnings)
{
    const course *c = r->course;
    const monitor *m = c ? c->monitor : r->watch->monitor;
    const orbit *o = r->orbits;
    const stepper *st = run_integrator(r)->main;
    return (summary){
        .instance = o->instance,
        .plan = *r->plan,
        .solver = st->system.block_count ? st->solver->name : "none",
        .failure = o->failure ? text_of(s, "%s", o->failure) : NULL,
        .method = run_integrator(r)->method->name,
        .steps = c || o->stop.by ? run_steps(r) : r->plan->span.steps,
        .t = orbit_end(r, o),
        .stopped_by = o->stop.by,
        .rejected = c ? c->rejected : 0,
        .least_step = c ? c->least_step : 0,
        .greatest_step = c ? c->greatest_step : 0,
        .evaluations = run_evaluations(r),
        .crossings = o->crossings,
        .seconds = seconds,
        .indicators = o->indicators ? scope_copy(s, o->indicators, chaos_width(&r->plan->chaos),
                                                 sizeof *o->indicators)
                                    : NULL,
        .y = s == r->scope ? o->y : scope_copy(s, o->y, r->dim, sizeof *o->y),
        .trackers = scope_copy(s, o->trackers, r->invariants, sizeof *o->trackers),
        .parasitic = m && m->window > 1 ? scope_copy(s, m->records, 1, sizeof *m->records) : NULL,
        .grew_at = growth_time(r, m),
        .warnings = warnings};
}
