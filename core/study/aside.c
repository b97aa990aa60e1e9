#include "study/aside.h"

#include "base/clock.h"
#include "job/checkpoint.h"
#include "run/pace.h"

typedef struct attempt {
    scope *scope;
    job job;
    onlooker looker;
    summary result;
    run *run;
} attempt;

static void on_pause(void *context, double seconds)
{
    const attempt *a = context;
    (void)seconds;
    if (a->looker.on_pause)
        a->looker.on_pause(a->looker.context, a->run);
}

static void integrate(void *context)
{
    attempt *a = context;
    a->run = job_start(a->scope, &a->job, &a->result.plan);
    a->run->on_row = a->looker.on_row;
    a->run->context = a->looker.context;
    const double began = clock_seconds();
    if (pace_run(a->run, a->job.caller->stop, on_pause, a))
        run_finish(a->run);
    a->result = summary_of(a->job.scope, a->run, clock_seconds() - began, a->result.warnings);
}

summary run_aside(const job *j, const run_plan *plan, const double *initial,
                  const journal *inherited, onlooker looker)
{
    scope *s = j->scope;
    journal *warnings = journal_new(s, true);
    journal_inherit(warnings, inherited);
    attempt a = {scope_child(warnings->scope),
                 *j,
                 looker,
                 {.instance = j->instance, .plan = *plan, .warnings = warnings}};
    a.job.y0 = initial;
    glint_error error;
    if (!scope_try(s, integrate, &a, &error))
        a.result.failure = text_of(s, "%s: %s", plan->method->name, error.message);
    scope_close(a.scope);
    if (*j->caller->stop)
        fail_interrupted(j, text_of(s, "in the run of %s", plan->method->name));
    return a.result;
}

run_plan bare_plan(const summary *result)
{
    run_plan plan = result->plan;
    plan.at_count = 0;
    plan.section = NULL;
    plan.stop_count = 0;
    plan.transient = 0;
    plan.chaos = (chaos_plan){0};
    plan.every = INT64_MAX / 8;
    return plan;
}

/* Little is gained by going far below the default tolerance, and the controller would come to judge
 * its own rounding errors. */
static double finer_tolerance(const control_plan *control, double parts)
{
    const int order = control->traits.order;
    return fmax(control->tolerance * pow(parts, -order - 1),
                fmin(control->tolerance, default_tolerance(order)) * pow(parts, -4));
}

run_plan finer_plan(scope *s, const summary *result, double parts)
{
    run_plan plan = bare_plan(result);
    const span *times = &result->plan.span;
    const double length = fabs(times->until - times->from);
    if (length == 0)
        return plan;
    if (plan.control.tolerance != 0) {
        plan.control.tolerance = finer_tolerance(&plan.control, parts);
        plan.control.max_step =
            (result->greatest_step > 0 ? result->greatest_step : length) / parts;
    } else if (plan.clock.step != 0) {
        plan.clock.step /= parts;
    } else {
        plan.span =
            span_until(s, times->from, fmin(fabs(times->step), length) / parts, times->until);
    }
    return plan;
}
