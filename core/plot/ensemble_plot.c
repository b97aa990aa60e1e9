#include "plot/ensemble_plot.h"

#include "plot/axes.h"
#include "plot/thinning.h"

enum { LONGEST_SIDE = 512 }; /* of a heat map, in cells */

struct ensemble_plot {
    const job *job;
    const roster *roster;
    axes axes;
    trail points;
    int64_t strides[2], sides[2]; /* along each sweep */
    point *cells;                 /* NULL unless it is a heat map */
};

static bool has_invariant(const ensemble_plot *p)
{
    return p->job->instance->problem->invariant_names.count;
}

/* Whether the points are states, in the plane of the axes. */
static bool shows_states(const ensemble_plot *p)
{
    return p->job->plan.section || option_given(p->job->options, OPT_AXES);
}

ensemble_plot *ensemble_plot_new(const job *j, const roster *list)
{
    ensemble_plot *p = NEW(j->scope, ensemble_plot, 1);
    p->job = j;
    p->roster = list;
    p->axes = axes_choose(j);
    if (shows_states(p) || list->inputs != 2 || list->sweep_count != 2)
        return p;
    for (size_t i = 0; i < 2; i++) {
        const sweep range = list->sweeps[i];
        if (range.count == 1 || real_equal(range.from, range.to))
            return p;
        p->strides[i] = (range.count - 1) / LONGEST_SIDE + 1;
        p->sides[i] = (range.count - 1) / p->strides[i] + 1;
    }
    p->cells = NEW(j->scope, point, (size_t)(p->sides[0] * p->sides[1]));
    return p;
}

/* What is drawn of an orbit, and its label. */
static double measure(const ensemble_plot *p, const orbit_result *result)
{
    return p->job->plan.lyapunov ? result->lyapunov
           : has_invariant(p)    ? log10(result->max_errors[0])
                                 : result->y[0];
}

static const char *measure_label(const ensemble_plot *p)
{
    scope *s = p->job->scope;
    const instance *in = p->job->instance;
    return p->job->plan.lyapunov ? "largest Lyapunov exponent"
           : has_invariant(p)    ? text_of(s, "log10 of the largest error in %s",
                                           in->problem->invariant_names.items[0])
                                 : text_of(s, "final %s", state_name(s, in, 0));
}

static void add_state(ensemble_plot *p, int64_t index, double t, const double *y)
{
    point at = axes_point(&p->axes, t, y);
    at.z = (double)index;
    trail_add(&p->points, at);
}

void ensemble_plot_add(ensemble_plot *p, const orbit_result *result, const double *inputs)
{
    const size_t width = 1 + p->axes.dim + p->job->instance->problem->invariant_names.count +
                         p->job->outputs.names.count;
    if (p->job->plan.section) {
        for (size_t i = 0; i < (size_t)result->crossings; i++)
            add_state(p, result->index, result->crossing_rows[i * width],
                      result->crossing_rows + i * width + 1);
    } else if (shows_states(p)) {
        add_state(p, result->index, p->job->plan.span.until, result->y);
    } else if (!p->cells) {
        trail_add(&p->points, (point){inputs[0], measure(p, result), 0});
    } else {
        const int64_t i = result->index / p->roster->sweeps[1].count,
                      k = result->index % p->roster->sweeps[1].count;
        if (i % p->strides[0] == 0 && k % p->strides[1] == 0)
            p->cells[k / p->strides[1] * p->sides[0] + i / p->strides[0]] =
                (point){inputs[0], inputs[1], measure(p, result)};
    }
}

void ensemble_plot_archive(archive *a, ensemble_plot *p)
{
    trail_archive(a, "plot.points", &p->points);
    if (p->cells)
        archive_bytes(a, "plot.cells", p->cells,
                      (size_t)(p->sides[0] * p->sides[1]) * sizeof *p->cells);
}

void ensemble_plot_draw(const ensemble_plot *p)
{
    const job *j = p->job;
    const char *const *names = p->roster->names.items;
    figure f = {j->scope, job_title(j), 1};
    panel frame = {.x_label = names[p->roster->meanings[0]], .y_label = measure_label(p)};
    curve drawn = trail_curve(&p->points);
    drawn.mark = shows_states(p) ? MARK_GROUPS : MARK_DOTS;
    if (shows_states(p))
        frame = axes_panel(&p->axes, j);
    if (shows_states(p) && !j->plan.section)
        frame.title = "Final states";
    if (p->cells) {
        frame.z_label = frame.y_label;
        frame.y_label = names[p->roster->meanings[1]];
        drawn = (curve){
            .mark = MARK_HEAT, .points = p->cells, .count = (size_t)(p->sides[0] * p->sides[1])};
    }
    figure_add_curve(&f, figure_add_panel(&f, frame), drawn);
    figure_draw(&f, option_text(j->options, OPT_PLOT));
}
