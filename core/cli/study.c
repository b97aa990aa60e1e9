#include "cli/study.h"

#include "algebra/parser.h"
#include "base/limits.h"
#include "cli/signals.h"

#include <stdlib.h>
#include <string.h>

static const double *read_parameters(scope *s, const options *o, const problem *p)
{
    double *values = problem_default_parameters(s, p);
    const strings settings = o->given[OPT_PARAM];
    for (size_t i = 0; i < settings.count; i++) {
        const char *setting = settings.items[i], *equals = strchr(setting, '=');
        scope *at = scope_at(s, text_of(s, "--param %s", setting));
        if (!equals)
            refuse(at, "write NAME=VALUE");
        const char *name = text_trim(at, text_slice(at, setting, (size_t)(equals - setting)));
        const size_t index = problem_find_parameter(at, p, name);
        values[index] = real_to_double(parse_constant(at, equals + 1));
    }
    return values;
}

/* The numbers of the option's values, from the given one on. */
static double *read_numbers(scope *s, const options *o, option_id id, size_t first, size_t *count)
{
    const strings values = {o->given[id].items + first, o->given[id].count - first};
    const strings items = split_at_commas(s, text_join(s, values, ","));
    double *numbers = NEW(s, double, items.count);
    for (size_t i = 0; i < items.count; i++) {
        scope *at = scope_at(s, text_of(s, "--%s, number %zu", option_name(id), i + 1));
        numbers[i] = real_to_double(parse_constant(at, items.items[i]));
        scope_close(at);
    }
    *count = items.count;
    return numbers;
}

static const double *read_state(scope *s, const options *o, const instance *in)
{
    if (!option_given(o, OPT_Y0))
        return instance_initial(s, in);
    size_t count;
    const double *y = read_numbers(s, o, OPT_Y0, o->given[OPT_Y0].count - 1, &count);
    if (count != in->self.dim)
        refuse(s, "--y0 has %zu numbers, but %s has %zu components (%.200s)", count,
               in->problem->name, in->self.dim, text_join(s, state_names(s, in), ", "));
    return y;
}

const problem *study_load_problem(scope *s, const char *wanted)
{
    suspect_plugin("problem", wanted);
    return problem_load(s, wanted);
}

study *study_of(journal *warnings, options *o, const problem *p, const double *parameters)
{
    scope *s = warnings->scope;
    study *st = NEW(s, study, 1);
    *st = (study){s, warnings, o, instance_new(s, p, parameters)};
    st->y0 = read_state(s, o, st->instance);
    strings_add(s, &st->inputs, p->path);
    return st;
}

study *study_new(scope *s, options *o)
{
    journal *warnings = journal_new(s, false);
    const problem *p = study_load_problem(warnings->scope, o->operand);
    return study_of(warnings, o, p, read_parameters(s, o, p));
}

static int compare_numbers(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double read_step(const study *st)
{
    const problem *p = st->instance->problem;
    if (option_given(st->options, OPT_STEP))
        return option_number(st->scope, st->options, OPT_STEP);
    if (p->table.step == 0)
        refuse(st->scope, "%s has no step of its own; give --step, or %s", p->name,
               p->table.until != 0 ? "--steps" : "--until with --steps");
    return p->table.step;
}

static double read_end(const study *st, double from, const double *at, size_t at_count)
{
    const problem *p = st->instance->problem;
    if (option_given(st->options, OPT_UNTIL))
        return option_number(st->scope, st->options, OPT_UNTIL);
    if (at_count)
        return at[at_count - 1] > from ? at[at_count - 1] : at[0];
    if (p->table.until != 0 && (p->table.until - from) / p->table.until < 0)
        refuse(st->scope, "--from is past %s, where %s ends; give --until, or --step with --steps",
               format_double(p->table.until).text, p->name);
    if (p->table.until == 0)
        refuse(st->scope, "%s has no final time of its own; give --until or --steps", p->name);
    return p->table.until;
}

static span read_span(const study *st, const double *at, size_t at_count)
{
    scope *s = st->scope;
    const options *o = st->options;
    const double from = option_number(s, o, OPT_FROM);
    if (!option_given(o, OPT_STEPS))
        return span_until(s, from, read_step(st), read_end(st, from, at, at_count));
    const glint_problem *own = &st->instance->problem->table;
    const bool has_step = option_given(o, OPT_STEP),
               has_end =
                   option_given(o, OPT_UNTIL) || (!has_step && own->step == 0 && own->until != 0),
               divided = has_end && !has_step;
    const int64_t steps = option_whole(s, o, OPT_STEPS, divided, MAX_STEPS);
    if (!has_end)
        return span_of_steps(s, from, read_step(st), steps);
    const double until = read_end(st, from, NULL, 0);
    const span grid =
        span_until(s, from, divided ? (until - from) / (double)steps : read_step(st), until);
    if (!divided && (grid.steps != steps || grid.off_grid))
        refuse(s, "--step, --steps and --until disagree; give two of them");
    return (span){from, grid.step, until, steps, 0};
}

static void plan_times(study *st)
{
    scope *s = st->scope;
    run_plan *plan = &st->plan;
    size_t count = 0;
    double *at = option_given(st->options, OPT_AT) ? read_numbers(s, st->options, OPT_AT, 0, &count)
                                                   : NEW(s, double, 0);
    qsort(at, count, sizeof *at, compare_numbers);
    if (plan->span.step == 0)
        plan->span = read_span(st, at, count);
    const span grid = plan->span;
    double *ordered = NEW(s, double, count);
    for (size_t i = 0; i < count; i++) {
        ordered[i] = at[grid.step > 0 ? i : count - 1 - i];
        bool on_grid = false;
        const bool inside =
            at[i] >= fmin(grid.from, grid.until) && at[i] <= fmax(grid.from, grid.until);
        const bool near = fabs(at[i] - grid.until) < fabs(grid.step);
        if (!inside && !(near && span_index(&grid, at[i], &on_grid) == grid.steps && on_grid))
            refuse(s, "--at %s is outside the span, from %s to %s", format_double(at[i]).text,
                   format_double(grid.from).text, format_double(grid.until).text);
    }
    plan->at = ordered;
    plan->at_count = count;
}

static const section *read_section(const study *st)
{
    static const char *const directions[] = {"up", "down", "both"};
    scope *s = st->scope;
    const options *o = st->options;
    if (option_given(o, OPT_DIRECTION) && !option_given(o, OPT_SECTION))
        refuse(s, "--direction needs --section");
    if (!option_given(o, OPT_SECTION))
        return NULL;
    if (o->given[OPT_SECTION].count > 1)
        refuse(s, "give one --section at a time");
    section *surface = NEW(s, section, 1);
    *surface = section_parse(scope_at(s, "--section"), option_text(o, OPT_SECTION), st->instance);
    const size_t direction = option_choice(s, o, OPT_DIRECTION, directions, COUNT_OF(directions));
    surface->up = direction != 1;
    surface->down = direction != 0;
    return surface;
}

void study_plan(study *st)
{
    scope *s = st->scope;
    const options *o = st->options;
    options_exclude(s, o, OPT_EVERY, OPT_SAMPLES);
    options_exclude(s, o, OPT_AT, OPT_SECTION);
    plan_times(st);
    st->plan.section = read_section(st);
    st->plan.lyapunov = option_given(o, OPT_LYAPUNOV);
    if (st->plan.lyapunov && !st->plan.span.steps)
        refuse(s, "--lyapunov needs a span of at least one step");
    const char *solver = option_text(o, OPT_SOLVER);
    const strings built_in = search_built_in(s, &solver_files);
    if (text_position(solver, built_in.items, built_in.count) == built_in.count)
        suspect_plugin("solver", solver);
    st->plan.solvers = solver_choose(s, solver);
    if (st->plan.solvers.path)
        strings_add(s, &st->inputs, st->plan.solvers.path);
}

const method *study_load_method(scope *s, study *st, const char *wanted)
{
    static const char *const starts[] = {"standard", "accurate"};
    const bool accurate =
        option_choice(st->scope, st->options, OPT_START, starts, COUNT_OF(starts));
    const method *m = method_load(s, wanted, accurate);
    strings_add(st->scope, &st->inputs, m->path);
    return m;
}

/* An even stride would hide a parasitic component that alternates. */
void study_choose_samples(const study *st, run_plan *plan)
{
    if (option_given(st->options, OPT_EVERY)) {
        plan->every = option_whole(st->scope, st->options, OPT_EVERY, 1, MAX_STEPS);
        return;
    }
    const int64_t samples = option_whole(st->scope, st->options, OPT_SAMPLES, 1, MAX_STEPS);
    plan->every =
        MAXIMUM(1, (plan->span.steps + samples / 2) / samples) | (plan->method->step.inputs > 1);
}

study *study_with_method(scope *s, options *o)
{
    study *st = study_new(s, o);
    st->plan.method = study_load_method(st->scope, st, option_text(o, OPT_METHOD));
    study_plan(st);
    study_choose_samples(st, &st->plan);
    return st;
}

void study_require_state(const study *st)
{
    if (!st->y0)
        refuse(st->scope, "%s has no initial state of its own; give --y0",
               st->instance->problem->name);
    instance_check_state(st->scope, st->instance, st->y0);
}

run *study_start(scope *s, const study *st, const run_plan *plan)
{
    study_require_state(st);
    return run_new(s, plan, &(entrant){s, st->instance, st->y0}, 1, false);
}

void study_be_strict(const study *st)
{
    if (option_given(st->options, OPT_STRICT) && journal_doubt(st->warnings))
        fail(st->scope, GLINT_FAILED, "the result is in doubt, and --strict makes that a failure");
}

const char *study_title(const study *st)
{
    return text_of(st->scope, "%s, %s, h = %.6g", st->instance->problem->name,
                   st->plan.method->name, st->plan.span.step);
}

void study_add_columns(const study *st, strings *columns, const char *suffix)
{
    scope *s = st->scope;
    const strings names = state_names(s, st->instance),
                  invariants = st->instance->problem->invariant_names;
    for (size_t i = 0; i < names.count; i++)
        strings_add(s, columns, names.items[i]);
    for (size_t k = 0; k < invariants.count; k++)
        strings_add(s, columns, text_of(s, "%s%s", invariants.items[k], suffix));
}
