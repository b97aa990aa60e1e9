#include "report/periodic.h"

#include "job/stepping.h"
#include "study/outputs.h"
#include "study/studies.h"

static double read_period(scope *s, const options *o, const problem *p)
{
    if (!option_given(o, OPT_PERIOD))
        refuse(s, "give --period, a guess at the orbit's period");
    const double period = option_number(s, o, OPT_PERIOD), from = initial_time(s, o, p);
    if (!(period > 0))
        refuse(s, "--period must be positive, not %s", format_double(period).text);
    if (period < 1e-9 * fabs(from))
        refuse(s, "--period is too short to move the time on from --from");
    return period;
}

/* A problem's own step, method and tolerance are meant for long runs. One period can afford to be
 * right to rounding, so they count only where the options call for a fixed step. */
static void plan_period(job *j, double period)
{
    scope *s = j->scope;
    options *o = j->options;
    options_exclude(s, o, OPT_STEP, OPT_STEPS);
    const problem *own = j->instance->problem;
    problem plain = *own;
    plain.table.step = plain.table.tolerance = 0;
    plain.table.method = wants_control(s, o, &plain) ? NULL : own->table.method;
    j->plan.method = job_load_method(s, j, wanted_method(s, o, &plain));
    if (j->plan.method->step.inputs > 1)
        plain.table.step = own->table.step;
    if (wants_control(s, o, &plain))
        control_steps(s, o, &plain, &j->plan);
    option_set(s, o, OPT_UNTIL, text_of(s, "%.17g", initial_time(s, o, own) + period));
    job_plan(j);
}

static constraint surface_of(const job *j)
{
    if (!j->start.level)
        return (constraint){0};
    meter *excess = NEW(j->scope, meter, 1);
    *excess = meter_new(j->scope, j->start.level, j->instance);
    return (constraint){option_text(j->options, OPT_LEVEL), .meter = excess};
}

static void show_nothing(scope *s, text summary, bool beside_rows)
{
    (void)s;
    (void)summary;
    (void)beside_rows;
}

/* An ordinary run gives the rows, the picture and the warnings. Its summary is dropped. */
static void run_once_round(job *j, const periodic_orbit *found)
{
    scope *s = j->scope;
    const double from = j->plan.span.from;
    j->y0 = found->y;
    j->plan.span = span_divided(s, from, from + found->period, found->steps);
    job_choose_samples(j, &j->plan);

    text unread = text_new(s);
    process_hooks hooks = j->caller->process ? *j->caller->process : (process_hooks){0};
    hooks.show_summary = show_nothing;
    caller quiet = *j->caller;
    quiet.process = quiet.process ? &hooks : NULL;
    quiet.summary = &unread;
    options lenient = *j->options;
    option_set(s, &lenient, OPT_STRICT, NULL);
    job lap = *j;
    lap.options = &lenient;
    lap.caller = &quiet;
    continue_orbit(&lap, NULL, NULL);
}

glint_status study_periodic(scope *s, options *o, const caller *asker)
{
    job *j = job_new(s, o, asker);
    const double period = read_period(s, o, j->instance->problem);
    plan_period(j, period);
    job_require_state(j);
    outputs_check(s, o, asker, j->inputs);
    const periodic_orbit found = periodic_search(
        j->scope, (periodic_guess){j->instance, j->y0, period, &j->plan,
                                   option_given(o, OPT_KEEP_PERIOD), surface_of(j), asker->stop});
    run_once_round(j, &found);
    outputs_summarise(s, o, asker,
                      outputs_want_json(o, asker) ? periodic_json(j, &found)
                                                  : periodic_text(j, &found));
    job_be_strict(j);
    return GLINT_OK;
}
