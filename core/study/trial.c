#include "study/trial.h"

#include "plot/thinning.h"
#include "study/aside.h"

typedef struct attempt {
    const comparison *comparison;
    envelope *errors;
} attempt;

static void keep_errors(void *context, const row *r)
{
    const attempt *a = context;
    for (size_t k = 0; k < a->comparison->drawn_invariants; k++)
        envelope_add(&a->errors[k], r->t, r->errors[k]);
}

static void tell_progress(void *context, const run *r)
{
    const comparison *c = ((const attempt *)context)->comparison;
    caller_tell_progress(c->job->caller, fmin(c->done + run_headway(r).done, c->total), c->total);
}

run_plan trial_plan(const job *j, const method *m, double share)
{
    run_plan plan = j->plan;
    plan.method = m;
    plan.clock.step *= share;
    if (share < 1 && !plan_is_uneven(&plan))
        plan.span = span_until(j->scope, plan.span.from, share * plan.span.step, plan.span.until);
    job_choose_samples(j, &plan);
    return plan;
}

double trial_length(const run_plan *plan)
{
    return plan_is_uneven(plan) ? fabs(plan->span.until - plan->span.from)
                                : (double)plan->span.steps;
}

trial trial_run(comparison *c, const run_plan *plan, const journal *inherited)
{
    const job *j = c->job;
    attempt a = {c, NEW(j->scope, envelope, c->drawn_invariants)};
    const summary result =
        run_aside(j, plan, j->y0, inherited, (onlooker){keep_errors, tell_progress, &a});
    c->done += trial_length(plan);
    caller_tell_progress(j->caller, fmin(c->done, c->total), c->total);
    return (trial){result, a.errors, NAN, NAN};
}
