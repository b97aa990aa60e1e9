#include "base/file.h"
#include "job/stepping.h"
#include "plot/comparison_plot.h"
#include "plot/run_plot.h"
#include "report/comparison.h"
#include "report/table.h"
#include "study/measure.h"
#include "study/outputs.h"
#include "study/studies.h"
#include "study/trial.h"

#include <stdlib.h>
#include <string.h>

/* In "4123:b=1/4,u=2,gauss4", the second item belongs to the first. */
static void add_listed(scope *s, strings *names, strings items)
{
    for (size_t k = 0; k < items.count; k++) {
        const char *item = items.items[k], **last = k ? &names->items[names->count - 1] : NULL;
        if (last && strchr(*last, ':') && is_parameter_setting(s, item) && !file_exists(item))
            *last = text_of(s, "%s,%s", *last, item);
        else
            strings_add(s, names, item);
    }
}

/* A file's own name may have a comma in it. */
static strings method_names(scope *s, const options *o, const problem *p)
{
    strings names = {0};
    for (size_t i = 0; i < MAXIMUM(o->given[OPT_METHOD].count, 1); i++) {
        const char *value =
            option_given(o, OPT_METHOD) ? o->given[OPT_METHOD].items[i] : wanted_method(s, o, p);
        const strings items = file_exists(value) || is_json_text(value) ? (strings){&value, 1}
                                                                        : split_at_commas(s, value);
        add_listed(s, &names, items);
    }
    return names;
}

static bool has_levels(const options *o)
{
    return option_given(o, OPT_CONVERGENCE) || option_given(o, OPT_WORK_PRECISION);
}

static comparison plan_comparison(job *j, size_t methods)
{
    scope *s = j->scope;
    const options *o = j->options;
    const problem *p = j->instance->problem;
    comparison c = {j, methods, 1};
    if (has_levels(o))
        c.levels += (size_t)option_whole(s, o, OPT_HALVINGS, 1, 30);
    else if (option_given(o, OPT_HALVINGS) || option_given(o, OPT_REFERENCE))
        refuse(s, "--halvings and --reference need --convergence or --work-precision");
    else if (option_given(o, OPT_PLOT) && !p->invariant_names.count)
        refuse(s, "%s has no invariant to draw; add --convergence or --work-precision", p->name);
    else if (option_given(o, OPT_PLOT))
        c.drawn_invariants = MINIMUM(p->invariant_names.count, MOST_DRAWN_INVARIANTS);
    c.trials = NEW(s, trial, trial_count(&c));
    return c;
}

typedef struct contender {
    const method *method;
    control_plan control;
    clock_plan clock;
    journal *warnings; /* of the problem and of this method */
} contender;

static contender contender_named(scope *s, job *j, const char *name)
{
    const problem *p = j->instance->problem;
    journal *warnings = journal_new(s, false);
    journal_inherit(warnings, j->warnings);
    run_plan plan = {.method = job_load_method(warnings->scope, j, name)};
    if (wants_control(s, j->options, p))
        control_steps(warnings->scope, j->options, p, &plan);
    if (option_given(j->options, OPT_CLOCK))
        plan.clock.step = read_clock_step(s, j->options, p, plan.method);
    return (contender){plan.method, plan.control, plan.clock, warnings};
}

static const method *load_reference(scope *s, job *j)
{
    const method *m = job_load_method(s, j, option_text(j->options, OPT_REFERENCE));
    if (j->plan.control.tolerance != 0 && m->step.inputs > 1)
        refuse(s, "under error control, --reference must be a one-step method, which %s is not",
               m->name);
    if (j->plan.clock.step != 0 && m->step.kick_count)
        refuse(s, "under --clock, --reference cannot be a splitting method, as %s is", m->name);
    return m;
}

/* Each level gains two digits, or as many as leave the last one above rounding. */
static double tolerance_at(const comparison *c, const contender *each, size_t level)
{
    const double loosest = 1e-4, tightest = 1e-18;
    if (c->levels == 1)
        return each->control.tolerance;
    const double first = option_given(c->job->options, OPT_TOLERANCE) ? each->control.tolerance
                                                                      : loosest,
                 digits = fmin(2, log10(first / tightest) / (double)(c->levels - 1));
    if (digits < 0.1)
        refuse(
            c->job->scope,
            "there is no room above rounding to tighten the tolerance %g so often; give a looser "
            "--tolerance, or fewer --halvings",
            first);
    const double tolerance = first * pow(10, -digits * (double)level);
    return level ? strtod(text_of(c->job->scope, "%.2g", tolerance), NULL) : first;
}

static run_plan plan_at(const comparison *c, const contender *each, size_t level)
{
    if (!is_controlled(c))
        return trial_plan(c->job, each->method, exp2(-(double)level));
    run_plan plan = trial_plan(c->job, each->method, 1);
    plan.control = each->control;
    plan.control.tolerance = tolerance_at(c, each, level);
    return plan;
}

/* Passes on the warnings that are the run's own. */
static trial run_trial(comparison *c, const contender *each, size_t level)
{
    scope *s = c->job->scope;
    const run_plan plan = plan_at(c, each, level);
    const trial t = trial_run(c, &plan, each->warnings);
    const journal *own = t.summary.warnings;
    for (size_t i = each->warnings->count; i < own->count; i++)
        warn(s, own->entries[i].kind, "%s%s: %s", each->method->name,
             level ? text_of(s, " at %s", describe_stepping(s, &plan)) : "",
             own->entries[i].message);
    return t;
}

glint_status study_comparison(scope *s, options *o, const caller *asker)
{
    job *j = job_new(s, o, asker);
    const strings names = method_names(s, o, j->instance->problem);
    contender *contenders = NEW(s, contender, names.count);
    for (size_t i = 0; i < names.count; i++)
        contenders[i] = contender_named(s, j, names.items[i]);
    j->plan.control = contenders->control;
    j->plan.clock = contenders->clock;
    const method *reference = has_levels(o) ? load_reference(s, j) : NULL;
    job_plan(j);
    job_require_state(j);
    comparison c = plan_comparison(j, names.count);
    j->plan.samples_may_wait = !c.drawn_invariants; /* or side steps would swamp the cost */
    outputs_check(s, o, j->caller, j->inputs);

    for (size_t i = 0; i < trial_count(&c); i++) {
        const run_plan plan = plan_at(&c, &contenders[i / c.levels], i % c.levels);
        c.total += trial_length(&plan);
    }
    caller_tell_progress(asker, 0, c.total);
    size_t failures = 0;
    for (size_t i = 0; i < trial_count(&c); i++) {
        c.trials[i] = run_trial(&c, &contenders[i / c.levels], i % c.levels);
        failures += c.trials[i].summary.failure != NULL;
    }
    if (reference)
        comparison_measure(&c, reference);

    if (table_is_wanted(j))
        comparison_write(&c);
    outputs_summarise(s, o, asker,
                      outputs_want_json(o, asker) ? json_printed(comparison_json(&c))
                                                  : comparison_text(&c));
    if (option_given(o, OPT_PLOT))
        comparison_draw(&c);
    if (failures)
        fail(s, GLINT_FAILED, "%zu of the %zu runs failed", failures, trial_count(&c));
    for (size_t i = 0; i < trial_count(&c); i++)
        journal_inherit(j->warnings, c.trials[i].summary.warnings);
    job_be_strict(j);
    return GLINT_OK;
}
