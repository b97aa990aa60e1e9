#include "job/stepping.h"

#include "base/limits.h"

static const char CONTROLLED_METHOD[] = "gauss16", STIFF_METHOD[] = "radau13";

bool wants_control(scope *s, const options *o, const problem *p)
{
    options_exclude(s, o, OPT_TOLERANCE, OPT_STEP);
    options_exclude(s, o, OPT_TOLERANCE, OPT_STEPS);
    options_exclude(s, o, OPT_TOLERANCE, OPT_CLOCK);
    const bool fixed = option_given(o, OPT_STEP) || option_given(o, OPT_STEPS) ||
                       option_given(o, OPT_CLOCK),
               controlled = option_given(o, OPT_TOLERANCE) ||
                            (!fixed && (p->table.step == 0 || p->table.tolerance != 0));
    if (option_given(o, OPT_MAX_STEP) && !controlled)
        refuse(s, "--max-step bounds the steps of error control, but %s",
               fixed ? "this run has a fixed step"
                     : text_of(s, "%s has a fixed step of its own; add --tolerance", p->name));
    return controlled;
}

const char *wanted_method(scope *s, const options *o, const problem *p)
{
    return option_given(o, OPT_METHOD) ? option_text(o, OPT_METHOD)
           : p->table.method           ? p->table.method
           : wants_control(s, o, p)    ? CONTROLLED_METHOD
                                       : option_text(o, OPT_METHOD);
}

static double read_tolerance(scope *s, const options *o, const problem *p, int order)
{
    if (!option_given(o, OPT_TOLERANCE))
        return p->table.tolerance != 0 ? p->table.tolerance : default_tolerance(order);
    const double tolerance = option_number(s, o, OPT_TOLERANCE);
    if (!(tolerance > 0 && tolerance < 1))
        refuse(s, "--tolerance is a relative error, so it must be between 0 and 1, not %s",
               format_double(tolerance).text);
    return tolerance;
}

static double read_max_step(scope *s, const options *o)
{
    const double longest =
        option_given(o, OPT_MAX_STEP) ? option_number(s, o, OPT_MAX_STEP) : (double)INFINITY;
    if (!(longest > 0))
        refuse(s, "--max-step must be positive, even if the run goes backward");
    return longest;
}

void control_steps(scope *s, const options *o, const problem *p, run_plan *plan)
{
    const bool gives_way = plan->method->step.inputs > 1 && option_given(o, OPT_TOLERANCE) &&
                           !option_given(o, OPT_METHOD),
               named = option_given(o, OPT_METHOD) || (p->table.method && !gives_way);
    if (gives_way)
        plan->method = method_load(s, CONTROLLED_METHOD, false);
    const method *m = plan->method;
    if (m->step.inputs > 1)
        refuse(s,
               "%s%s carries %zu values from step to step, so error control cannot change its "
               "step; give --step, with --clock to make the steps vary, or use a one-step method "
               "such as -m %s",
               option_given(o, OPT_TOLERANCE) || p->table.tolerance != 0
                   ? ""
                   : text_of(s, "%s has no step of its own, and ", p->name),
               m->name, m->step.inputs, CONTROLLED_METHOD);
    const method_traits traits = method_find_traits(s, m);
    plan->control = (control_plan){.tolerance = read_tolerance(s, o, p, traits.order),
                                   .max_step = read_max_step(s, o),
                                   .traits = traits,
                                   .stiff = named ? NULL : method_load(s, STIFF_METHOD, false)};
}

static bool has_own_end(const problem *p)
{
    return p->table.until != 0 || p->table.from != 0;
}

double initial_time(scope *s, const options *o, const problem *p)
{
    return option_given(o, OPT_FROM) ? option_number(s, o, OPT_FROM) : p->table.from;
}

static double read_step(scope *s, const options *o, const problem *p)
{
    if (option_given(o, OPT_STEP))
        return option_number(s, o, OPT_STEP);
    if (p->table.step == 0)
        refuse(s, "%s has no step of its own; give --step, or %s", p->name,
               has_own_end(p) ? "--steps" : "--until with --steps");
    return p->table.step;
}

double read_clock_step(scope *s, const options *o, const problem *p, const method *m)
{
    if (m->step.kick_count)
        refuse(s,
               "%s is a splitting method, and under --clock a problem does not split; use another "
               "method, such as 4124D or gauss8",
               m->name);
    if (option_given(o, OPT_STEPS))
        refuse(s, "under --clock the steps are uneven, so --steps gives no end; give --until");
    if (!option_given(o, OPT_STEP) && p->table.step == 0)
        refuse(s, "--clock needs --step, the step in the new time");
    const double step = read_step(s, o, p);
    if (step == 0)
        refuse(s, "the step must not be zero");
    return fabs(step);
}

static double read_end(scope *s, const options *o, const problem *p, const double *at,
                       size_t at_count, bool uneven)
{
    const double from = initial_time(s, o, p);
    if (option_given(o, OPT_UNTIL))
        return option_number(s, o, OPT_UNTIL);
    if (at_count)
        return at[at_count - 1] > from ? at[at_count - 1] : at[0];
    if ((p->table.until - from) * copysign(1, p->table.until - p->table.from) < 0 && has_own_end(p))
        refuse(s, "--from is past %s, where %s ends; give --until%s",
               format_double(p->table.until).text, p->name,
               uneven ? "" : ", or --step with --steps");
    if (!has_own_end(p))
        refuse(s, "%s has no final time of its own; give --until%s", p->name,
               uneven ? "" : " or --steps");
    return p->table.until;
}

/* For --steps, with a step, an end, or both. */
static span read_counted_span(scope *s, const options *o, const problem *p, double from)
{
    const bool has_step = option_given(o, OPT_STEP),
               has_end = option_given(o, OPT_UNTIL) ||
                         (!has_step && p->table.step == 0 && has_own_end(p)),
               divided = has_end && !has_step;
    const int64_t steps = option_whole(s, o, OPT_STEPS, divided, MAX_STEPS);
    if (!has_end)
        return span_of_steps(s, from, read_step(s, o, p), steps);
    const double until = read_end(s, o, p, NULL, 0, false);
    const span grid =
        span_until(s, from, divided ? (until - from) / (double)steps : read_step(s, o, p), until);
    if (!divided && (grid.steps != steps || grid.off_grid))
        refuse(s, "--step, --steps and --until disagree; give two of them");
    return (span){from, grid.step, until, steps, 0};
}

span read_span(scope *s, const options *o, const problem *p, const run_plan *plan, const double *at,
               size_t at_count)
{
    const double from = initial_time(s, o, p);
    if (plan_is_uneven(plan)) {
        const double until = read_end(s, o, p, at, at_count, true);
        if (plan->control.max_step * (double)MAX_STEPS < 4 * fmax(fabs(from), fabs(until)) &&
            plan->control.tolerance != 0)
            refuse(s, "--max-step is too small to move the time");
        return span_divided(s, from, until, 1);
    }
    if (option_given(o, OPT_STEPS))
        return read_counted_span(s, o, p, from);
    const double until = read_end(s, o, p, at, at_count, false);
    return span_until(s, from, read_step(s, o, p), until);
}

const char *describe_stepping(scope *s, const run_plan *plan)
{
    if (plan->clock.step != 0)
        return text_of(s, "dtau = %.6g", plan->clock.step);
    return plan->control.tolerance != 0 ? text_of(s, "tolerance %.3g", plan->control.tolerance)
                                        : text_of(s, "h = %.6g", plan->span.step);
}

static void archive_method(archive *a, const char *name, const method **kept)
{
    method *m = NEW(a->scope, method, 1);
    if (!a->restoring)
        *m = **kept;
    method_archive(a, name, m);
    if (a->restoring)
        *kept = m;
}

static void archive_control(archive *a, const method *m, control_plan *control)
{
    double numbers[] = {control->tolerance, control->max_step, control->traits.order,
                        control->traits.symmetric};
    ARCHIVE(a, "control.plan", numbers);
    archive_require(a,
                    numbers[0] > 0 && numbers[0] < 1 && numbers[1] > 0 && numbers[2] >= 1 &&
                        numbers[2] <= 2 * MAX_STAGES && m->step.inputs == 1,
                    "control.plan");
    control->tolerance = numbers[0];
    control->max_step = numbers[1];
    control->traits = (method_traits){(int)numbers[2], numbers[3] != 0};
    if (a->restoring ? archive_has(a, "stiff.name") : control->stiff != NULL) {
        archive_method(a, "stiff", &control->stiff);
        archive_require(a, control->stiff->step.inputs == 1, "stiff.step");
    }
}

void stepping_archive(archive *a, run_plan *plan)
{
    archive_method(a, "method", &plan->method);
    ARCHIVE(a, "span", plan->span);
    ARCHIVE(a, "every", plan->every);
    if (a->restoring ? archive_has(a, "control.plan") : plan->control.tolerance != 0)
        archive_control(a, plan->method, &plan->control);
    if (a->restoring ? archive_has(a, "clock.step") : plan->clock.step != 0) {
        ARCHIVE(a, "clock.step", plan->clock.step);
        archive_require(a, plan->clock.step > 0 && !plan->method->step.kick_count, "clock.step");
    }
    if (!a->restoring)
        return;
    const span times = plan->span,
               expected = span_until(a->scope, times.from, times.step, times.until);
    archive_require(a,
                    times.step == expected.step && times.steps >= expected.steps &&
                        times.steps <= expected.steps + 1 &&
                        (times.off_grid == 0 || times.off_grid == 1),
                    "span");
    archive_require(a, plan->every >= !plan_is_uneven(plan) && plan->every < INT64_MAX / 4,
                    "every");
}
