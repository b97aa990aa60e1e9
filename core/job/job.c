#include "job/job.h"

#include "base/limits.h"
#include "job/events.h"
#include "job/starts.h"
#include "job/stepping.h"
#include "problem/variational.h"
#include "step/splitter.h"

#include <stdlib.h>
#include <string.h>

const problem *job_load_problem(scope *s, const caller *asker, const options *o)
{
    const char *wanted = o->operand;
    if (asker->process)
        asker->process->suspect("problem",
                                is_problem_text(wanted) ? "that was given as text" : wanted);
    const bool tangents = o->command == PERIODIC || option_given(o, OPT_LYAPUNOV) ||
                          option_given(o, OPT_MEGNO) || option_given(o, OPT_SALI);
    return problem_load_sized(s, wanted, o->given[OPT_PARAM], tangents);
}

job *job_of(journal *warnings, options *o, const caller *asker, const problem *p,
            const double *parameters)
{
    scope *s = warnings->scope;
    job *j = NEW(s, job, 1);
    p = problem_resized(s, p, parameters);
    *j = (job){s, warnings, o, asker, instance_new(s, p, parameters)};
    const strings shown = o->given[OPT_SHOW];
    j->outputs = output_list_new(
        s, j->instance, shown.count ? split_at_commas(s, text_join(s, shown, ",")) : shown);
    o->parameters = constants_of(j->instance, NEW(s, bool, p->parameter_names.count));
    j->start = read_start(s, o, j->instance, j->outputs.added);
    j->y0 = initial_state(s, o, &j->start, j->instance);
    strings_add(s, &j->inputs, p->path);
    return j;
}

job *job_new(scope *s, options *o, const caller *asker)
{
    journal *warnings = journal_new(s, false);
    const problem *p = job_load_problem(warnings->scope, asker, o);
    return job_of(warnings, o, asker, p, read_parameters(s, o, p));
}

static int compare_numbers(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static void plan_times(job *j)
{
    scope *s = j->scope;
    run_plan *plan = &j->plan;
    size_t count = 0;
    double *at = option_given(j->options, OPT_AT) ? option_numbers(s, j->options, OPT_AT, &count)
                                                  : NEW(s, double, 0);
    qsort(at, count, sizeof *at, compare_numbers);
    if (plan->span.step == 0)
        plan->span = read_span(s, j->options, j->instance->problem, plan, at, count);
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

/* If not, they serve only to track the invariants. */
static bool shows_samples(const job *j)
{
    const options *o = j->options;
    if (o->command != RUN)
        return o->command != ENSEMBLE;
    return option_given(o, OPT_PLOT) || ((option_given(o, OPT_OUTPUT) || j->caller->rows) &&
                                         !j->plan.section && !j->plan.at_count);
}

static chaos_plan read_chaos(const job *j)
{
    const options *o = j->options;
    const size_t dim = j->instance->self.dim;
    const char *count = option_text(o, OPT_LYAPUNOV);
    chaos_plan asked = {count != NULL, 0, option_given(o, OPT_MEGNO), option_given(o, OPT_SALI)};
    if (count && *count)
        asked.exponents = text_same(count, "all")
                              ? dim
                              : (size_t)option_whole(j->scope, o, OPT_LYAPUNOV, 1, (int64_t)dim);
    if (asked.sali && dim < 2)
        refuse(j->scope, "--sali compares two tangent vectors, so it needs two components or more");
    variational_require(j->scope, j->instance, chaos_vectors(&asked));
    return asked;
}

void job_plan(job *j)
{
    scope *s = j->scope;
    const options *o = j->options;
    options_exclude(s, o, OPT_EVERY, OPT_SAMPLES);
    options_exclude(s, o, OPT_AT, OPT_SECTION);
    plan_times(j);
    j->plan.outputs = j->outputs;
    plan_events(s, o, j->instance, &j->plan);
    if ((j->plan.clock.step != 0) != option_given(o, OPT_CLOCK))
        refuse(s, "the checkpoint is damaged: it has only part of a clock");
    if (option_given(o, OPT_CLOCK))
        j->plan.clock.rate = clock_rate_parse(scope_at(s, "--clock"), option_text(o, OPT_CLOCK),
                                              j->instance, j->outputs.added);
    j->plan.chaos = read_chaos(j);
    j->plan.samples_may_wait = !shows_samples(j);
    const span *times = &j->plan.span;
    if (chaos_vectors(&j->plan.chaos) &&
        (plan_is_uneven(&j->plan) ? times->until == times->from : !times->steps))
        refuse(s, "--%s needs a span of at least one step",
               option_name(j->plan.chaos.lyapunov ? OPT_LYAPUNOV
                           : j->plan.chaos.megno  ? OPT_MEGNO
                                                  : OPT_SALI));
    const char *solver = option_text(o, OPT_SOLVER);
    const strings built_in = search_built_in(s, &solver_files);
    if (text_position(solver, built_in.items, built_in.count) == built_in.count &&
        j->caller->process)
        j->caller->process->suspect("solver", solver);
    j->plan.solvers = solver_choose(s, solver);
    if (j->plan.solvers.path)
        strings_add(s, &j->inputs, j->plan.solvers.path);
}

const method *job_load_method(scope *s, job *j, const char *wanted)
{
    static const char *const starts[] = {"standard", "accurate"};
    const bool accurate = option_choice(j->scope, j->options, OPT_START, starts, COUNT_OF(starts));
    const method *m = method_load(s, wanted, accurate);
    if (m->step.kick_count)
        splitter_require(scope_at(s, m->name), j->instance);
    strings_add(j->scope, &j->inputs, m->path);
    return m;
}

/* Spaces the rows of a run as its problem asks. A fixed step comes as near to that as it can. */
static bool space_rows(const job *j, run_plan *plan)
{
    const double spacing = j->instance->problem->table.spacing;
    if (spacing == 0 || option_given(j->options, OPT_SAMPLES) || j->options->command != RUN ||
        !shows_samples(j))
        return false;
    if (plan_is_uneven(plan)) {
        plan->every = 0;
        plan->span = span_until(scope_at(j->scope, "the problem's spacing of rows"),
                                plan->span.from, spacing, plan->span.until);
    } else {
        plan->every = llround(fmin(fmax(1, spacing / fabs(plan->span.step)), (double)MAX_STEPS));
    }
    return true;
}

/* An even stride would hide a parasitic component that alternates. */
void job_choose_samples(const job *j, run_plan *plan)
{
    if (option_given(j->options, OPT_EVERY)) {
        plan->every = option_whole(j->scope, j->options, OPT_EVERY, 1, MAX_STEPS);
        return;
    }
    if (space_rows(j, plan))
        return;
    const int64_t samples = option_whole(j->scope, j->options, OPT_SAMPLES, 1, MAX_STEPS);
    if (plan_is_uneven(plan)) {
        plan->every = 0;
        const span rest = span_divided(j->scope, plan_opening(plan), plan->span.until, samples);
        plan->span = span_until(j->scope, plan->span.from, rest.step, plan->span.until);
        return;
    }
    const int64_t steps = plan->span.steps - (int64_t)fabs(plan->transient / plan->span.step);
    plan->every = MAXIMUM(1, (steps + samples / 2) / samples) | (plan->method->step.inputs > 1);
}

job *job_with_method(scope *s, options *o, const caller *asker)
{
    job *j = job_new(s, o, asker);
    const problem *p = j->instance->problem;
    j->plan.method = job_load_method(j->scope, j, wanted_method(s, o, p));
    if (wants_control(s, o, p))
        control_steps(j->scope, o, p, &j->plan);
    if (option_given(o, OPT_CLOCK))
        j->plan.clock.step = read_clock_step(s, o, p, j->plan.method);
    job_plan(j);
    job_choose_samples(j, &j->plan);
    return j;
}

void job_require_state(const job *j)
{
    if (!j->y0)
        refuse(j->scope, "%s has no initial state of its own; give --y0",
               j->instance->problem->name);
    instance_check_state(j->scope, j->instance, j->y0);
}

run *job_start(scope *s, const job *j, const run_plan *plan)
{
    job_require_state(j);
    return run_new(s, plan, &(entrant){s, j->instance, j->y0}, 1, 1);
}

void job_be_strict(const job *j)
{
    if (option_given(j->options, OPT_STRICT) && journal_doubt(j->warnings))
        fail(j->scope, GLINT_FAILED, "the result is in doubt, and --strict makes that a failure");
}

const char *job_title(const job *j)
{
    return text_of(j->scope, "%s, %s, %s", j->instance->problem->name, j->plan.method->name,
                   describe_stepping(j->scope, &j->plan));
}

void job_add_columns(const job *j, strings *columns, const char *suffix)
{
    scope *s = j->scope;
    const strings names = state_names(s, j->instance),
                  invariants = j->instance->problem->invariant_names;
    for (size_t i = 0; i < names.count; i++)
        strings_add(s, columns, names.items[i]);
    for (size_t k = 0; k < invariants.count; k++)
        strings_add(s, columns, text_of(s, "%s%s", invariants.items[k], suffix));
}

void job_add_output_columns(const job *j, strings *columns)
{
    for (size_t k = 0; k < j->outputs.names.count; k++)
        strings_add(j->scope, columns, j->outputs.names.items[k]);
}
