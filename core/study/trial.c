#include "study/trial.h"

#include "base/clock.h"
#include "job/checkpoint.h"
#include "plot/thinning.h"
#include "run/pace.h"

typedef struct attempt {
    scope *scope;
    comparison *comparison;
    run *run;
    trial trial;
} attempt;

static void keep_errors(void *context, const row *r)
{
    const attempt *a = context;
    for (size_t k = 0; k < a->comparison->drawn_invariants; k++)
        envelope_add(&a->trial.errors[k], r->t, r->errors[k]);
}

static void on_pause(void *context, double seconds)
{
    const attempt *a = context;
    (void)seconds;
    const comparison *c = a->comparison;
    caller_tell_progress(c->job->caller,
                         fmin(c->steps_done + (double)run_steps(a->run), c->steps_in_all),
                         c->steps_in_all);
}

static void integrate(void *context)
{
    attempt *a = context;
    const job *j = a->comparison->job;
    a->run = job_start(a->scope, j, &a->trial.summary.plan);
    a->run->on_row = keep_errors;
    a->run->context = a;
    const double began = clock_seconds();
    if (pace_run(a->run, j->caller->stop, on_pause, a))
        run_finish(a->run);
    a->trial.summary =
        summary_of(j->scope, a->run, clock_seconds() - began, a->trial.summary.warnings);
}

trial trial_run(comparison *c, const method *m, double share, const journal *inherited)
{
    const job *j = c->job;
    scope *s = j->scope;
    run_plan plan = j->plan;
    plan.method = m;
    if (share < 1)
        plan.span = span_until(s, plan.span.from, share * plan.span.step, plan.span.until);
    job_choose_samples(j, &plan);
    journal *warnings = journal_new(s, true);
    journal_inherit(warnings, inherited);
    attempt a = {scope_child(warnings->scope),
                 c,
                 NULL,
                 {{.instance = j->instance, .plan = plan, .warnings = warnings},
                  NEW(s, envelope, c->drawn_invariants),
                  NAN,
                  NAN}};
    glint_error error;
    if (!scope_try(s, integrate, &a, &error))
        a.trial.summary.failure = text_of(s, "%s: %s", m->name, error.message);
    scope_close(a.scope);
    if (*j->caller->stop)
        fail_interrupted(j, text_of(s, "in the run of %s", m->name));
    c->steps_done += (double)plan.span.steps;
    return a.trial;
}
