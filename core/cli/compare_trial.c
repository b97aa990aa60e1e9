/* One run of a comparison. */
#include "cli/compare.h"

#include "base/clock.h"
#include "cli/signals.h"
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
    if (a->comparison->progress)
        progress_update(a->comparison->progress,
                        a->comparison->steps_done + (double)run_steps(a->run));
}

static void integrate(void *context)
{
    attempt *a = context;
    const study *st = a->comparison->study;
    a->run = study_start(a->scope, st, &a->trial.summary.plan);
    a->run->on_row = keep_errors;
    a->run->context = a;
    const double began = clock_seconds();
    if (pace_run(a->run, &interruption, on_pause, a))
        run_finish(a->run);
    a->trial.summary =
        summary_of(st->scope, a->run, clock_seconds() - began, a->trial.summary.warnings);
}

trial trial_run(comparison *c, const method *m, double share, const journal *inherited)
{
    const study *st = c->study;
    scope *s = st->scope;
    run_plan plan = st->plan;
    plan.method = m;
    if (share < 1)
        plan.span = span_until(s, plan.span.from, share * plan.span.step, plan.span.until);
    study_choose_samples(st, &plan);
    journal *warnings = journal_new(s, true);
    journal_inherit(warnings, inherited);
    attempt a = {scope_child(warnings->scope),
                 c,
                 NULL,
                 {{.instance = st->instance, .plan = plan, .warnings = warnings},
                  NEW(s, envelope, c->drawn_invariants),
                  NAN,
                  NAN}};
    glint_error error;
    if (!scope_try(s, integrate, &a, &error))
        a.trial.summary.failure = text_of(s, "%s: %s", m->name, error.message);
    scope_close(a.scope);
    c->steps_done += (double)plan.span.steps;
    return a.trial;
}
