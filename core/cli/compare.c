#include "cli/compare.h"

#include "base/file.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "cli/run_plot.h"

/* A file's own name may have a comma in it. */
static strings method_names(scope *s, const options *o)
{
    strings names = {0};
    for (size_t i = 0; i < MAXIMUM(o->given[OPT_METHOD].count, 1); i++) {
        const char *value = option_given(o, OPT_METHOD) ? o->given[OPT_METHOD].items[i]
                                                        : option_text(o, OPT_METHOD);
        const strings items = file_exists(value) ? (strings){&value, 1} : split_at_commas(s, value);
        for (size_t j = 0; j < items.count; j++)
            strings_add(s, &names, items.items[j]);
    }
    return names;
}

static bool halves_step(const options *o)
{
    return option_given(o, OPT_CONVERGENCE) || option_given(o, OPT_WORK_PRECISION);
}

static comparison plan_comparison(study *st, size_t methods)
{
    scope *s = st->scope;
    const options *o = st->options;
    const problem *p = st->instance->problem;
    comparison c = {st, methods, 1};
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
        warn(c->study->scope, own->entries[i].kind, "%s%s: %s", each->method->name,
             level ? text_of(c->study->scope, " at h = %.6g", t.summary.plan.span.step) : "",
             own->entries[i].message);
    return t;
}

glint_status command_compare(scope *s, options *o)
{
    study *st = study_new(s, o);
    const strings names = method_names(s, o);
    contender *contenders = NEW(s, contender, names.count);
    for (size_t i = 0; i < names.count; i++) {
        contenders[i].warnings = journal_new(s, false);
        journal_inherit(contenders[i].warnings, st->warnings);
        contenders[i].method = study_load_method(contenders[i].warnings->scope, st, names.items[i]);
    }
    const method *reference =
        halves_step(o) ? study_load_method(s, st, option_text(o, OPT_REFERENCE)) : NULL;
    study_plan(st);
    study_require_state(st);
    comparison c = plan_comparison(st, names.count);
    outputs_check(s, o, st->inputs);

    scope *running = scope_child(s);
    c.progress = progress_new(
        running, 0, (double)st->plan.span.steps * (double)c.methods * (exp2((double)c.levels) - 1));
    size_t failures = 0;
    for (size_t i = 0; i < trial_count(&c); i++) {
        c.trials[i] = run_trial(&c, &contenders[i / c.levels], i % c.levels);
        failures += c.trials[i].summary.failure != NULL;
    }
    scope_close(running);
    c.progress = NULL;
    if (reference)
        comparison_measure(&c, reference);

    if (option_given(o, OPT_OUTPUT))
        comparison_write(&c, option_text(o, OPT_OUTPUT));
    if (option_given(o, OPT_JSON))
        json_print(comparison_json(&c));
    else
        outputs_summarise(s, o, comparison_text(&c));
    if (option_given(o, OPT_PLOT))
        comparison_draw(&c, option_text(o, OPT_PLOT));
    if (failures)
        fail(s, GLINT_FAILED, "%zu of the %zu runs failed", failures, trial_count(&c));
    for (size_t i = 0; i < trial_count(&c); i++)
        journal_inherit(st->warnings, c.trials[i].summary.warnings);
    study_be_strict(st);
    return GLINT_OK;
}
