#include "base/file.h"
#include "plot/comparison_plot.h"
#include "plot/run_plot.h"
#include "report/comparison.h"
#include "report/table.h"
#include "study/measure.h"
#include "study/outputs.h"
#include "study/studies.h"
#include "study/trial.h"

/* A file's own name may have a comma in it. */
static strings method_names(scope *s, const options *o)
{
    strings names = {0};
    for (size_t i = 0; i < MAXIMUM(o->given[OPT_METHOD].count, 1); i++) {
        const char *value = option_given(o, OPT_METHOD) ? o->given[OPT_METHOD].items[i]
                                                        : option_text(o, OPT_METHOD);
        const strings items = file_exists(value) || is_json_text(value) ? (strings){&value, 1}
                                                                        : split_at_commas(s, value);
        for (size_t k = 0; k < items.count; k++)
            strings_add(s, &names, items.items[k]);
    }
    return names;
}

static bool halves_step(const options *o)
{
    return option_given(o, OPT_CONVERGENCE) || option_given(o, OPT_WORK_PRECISION);
}

static comparison plan_comparison(job *j, size_t methods)
{
    scope *s = j->scope;
    const options *o = j->options;
    const problem *p = j->instance->problem;
    comparison c = {j, methods, 1};
    if (halves_step(o))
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
    journal *warnings; /* of the problem and of this method */
} contender;

/* Passes on the warnings that are the run's own. */
static trial run_trial(comparison *c, const contender *each, size_t level)
{
    const trial t = trial_run(c, each->method, exp2(-(double)level), each->warnings);
    const journal *own = t.summary.warnings;
    for (size_t i = each->warnings->count; i < own->count; i++)
        warn(c->job->scope, own->entries[i].kind, "%s%s: %s", each->method->name,
             level ? text_of(c->job->scope, " at h = %.6g", t.summary.plan.span.step) : "",
             own->entries[i].message);
    return t;
}

glint_status study_comparison(scope *s, options *o, const caller *asker)
{
    job *j = job_new(s, o, asker);
    const strings names = method_names(s, o);
    contender *contenders = NEW(s, contender, names.count);
    for (size_t i = 0; i < names.count; i++) {
        contenders[i].warnings = journal_new(s, false);
        journal_inherit(contenders[i].warnings, j->warnings);
        contenders[i].method = job_load_method(contenders[i].warnings->scope, j, names.items[i]);
    }
    const method *reference =
        halves_step(o) ? job_load_method(s, j, option_text(o, OPT_REFERENCE)) : NULL;
    job_plan(j);
    job_require_state(j);
    comparison c = plan_comparison(j, names.count);
    outputs_check(s, o, j->caller, j->inputs);

    c.steps_in_all = (double)j->plan.span.steps * (double)c.methods * (exp2((double)c.levels) - 1);
    caller_tell_progress(asker, 0, c.steps_in_all);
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
        comparison_draw(&c, option_text(o, OPT_PLOT));
    if (failures)
        fail(s, GLINT_FAILED, "%zu of the %zu runs failed", failures, trial_count(&c));
    for (size_t i = 0; i < trial_count(&c); i++)
        journal_inherit(j->warnings, c.trials[i].summary.warnings);
    job_be_strict(j);
    return GLINT_OK;
}
