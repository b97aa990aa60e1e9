#include "plot/comparison_plot.h"

#include "job/stepping.h"
#include "plot/appearance.h"
#include "plot/thinning.h"

static void add_histories(figure *f, const comparison *c)
{
    scope *s = f->owner;
    f->columns = c->drawn_invariants > 1 ? c->drawn_invariants : c->methods > 1 ? 2 : 1;
    for (size_t i = 0; i < c->methods; i++)
        for (size_t k = 0; k < c->drawn_invariants; k++) {
            const summary *result = &c->trials[i].summary;
            const char *name = result->instance->problem->invariant_names.items[k];
            const panel frame = {.title = text_of(s, "%s%s", result->plan.method->name,
                                                  result->failure ? " (failed)" : ""),
                                 .x = {"t"},
                                 .y = {text_of(s, "%s - %s(t0)", name, name)}};
            curve error = envelope_curve(s, &c->trials[i].errors[k]);
            error.colour = i;
            figure_add_curve(f, figure_add_panel(f, frame), error);
        }
}

static double fineness_of(const summary *result)
{
    return fabs(fineness(&result->plan));
}

static double seconds_of(const summary *result)
{
    return result->seconds;
}

static double evaluations_of(const summary *result)
{
    return (double)result->evaluations;
}

static void add_errors_against(figure *f, const comparison *c, const char *label,
                               double (*cost)(const summary *))
{
    scope *s = f->owner;
    const char *error =
        c->yardstick == BY_INVARIANT
            ? text_of(s, "largest error in %s", c->job->instance->problem->invariant_names.items[0])
            : "error in the final state";
    panel *p = figure_add_panel(f, (panel){.x = {label, .log = true}, .y = {error, .log = true}});
    f->columns = f->count;
    for (size_t i = 0; i < c->methods; i++) {
        const trial *first = &c->trials[i * c->levels];
        point *points = NEW(s, point, c->levels);
        for (size_t level = 0; level < c->levels; level++)
            points[level] = (point){cost(&first[level].summary), first[level].error, 0};
        figure_add_curve(
            f, p,
            (curve){first->summary.plan.method->name, MARK_MEASUREMENTS, i, points, c->levels});
    }
}

static const char *title_of(const comparison *c)
{
    scope *s = c->job->scope;
    const run_plan *first = &c->trials->summary.plan,
                   *last = &c->trials[c->levels - 1].summary.plan;
    const char *start =
        text_of(s, "%s, T = %.6g", c->job->instance->problem->name, first->span.until);
    if (c->levels > 1)
        return text_of(s, "%s, %s to %.6g", start, describe_stepping(s, first), fineness(last));
    for (size_t i = 1; i < c->methods; i++)
        if (fineness(&c->trials[i].summary.plan) != fineness(first))
            return text_of(s, "%s, default tolerances", start);
    return text_of(s, "%s, %s", start, describe_stepping(s, first));
}

void comparison_draw(const comparison *c)
{
    const job *j = c->job;
    figure f = {j->scope, title_of(c)};
    if (c->levels == 1)
        add_histories(&f, c);
    if (option_given(j->options, OPT_CONVERGENCE))
        add_errors_against(&f, c, is_controlled(c) ? "tolerance" : "step", fineness_of);
    if (option_given(j->options, OPT_WORK_PRECISION)) {
        add_errors_against(&f, c, "seconds", seconds_of);
        add_errors_against(&f, c, "evaluations of f", evaluations_of);
    }
    appearance_draw(&f, j->options);
}
