#include "cli/ensemble_plot.h"

#include "cli/axes.h"
#include "plot/thinning.h"

enum { LONGEST_SIDE = 512 }; /* of a heat map, in cells */

struct ensemble_plot {
    const study *study;
    const roster *roster;
    axes axes;
    trail points;
    int64_t strides[2], sides[2]; /* along each sweep */
    point *cells;                 /* NULL unless it is a heat map */
};

static bool has_invariant(const ensemble_plot *p)
{
    return p->study->instance->problem->invariant_names.count;
}

/* Whether the points are states, in the plane of the axes. */
static bool shows_states(const ensemble_plot *p)
{
    return p->study->plan.section || option_given(p->study->options, OPT_AXES);
}

ensemble_plot *ensemble_plot_new(const study *st, const roster *list)
{
    ensemble_plot *p = NEW(st->scope, ensemble_plot, 1);
    p->study = st;
    p->roster = list;
    p->axes = axes_choose(st);
    if (shows_states(p) || list->inputs != 2 || list->sweep_count != 2)
        return p;
    for (size_t i = 0; i < 2; i++) {
        const sweep range = list->sweeps[i];
        if (range.count == 1 || real_equal(range.from, range.to))
            return p;
        p->strides[i] = (range.count - 1) / LONGEST_SIDE + 1;
        p->sides[i] = (range.count - 1) / p->strides[i] + 1;
    }
    p->cells = NEW(st->scope, point, (size_t)(p->sides[0] * p->sides[1]));
    return p;
}

/* What is drawn of an orbit, and its label. */
static double measure(const ensemble_plot *p, const orbit_result *result)
{
    return p->study->plan.lyapunov ? result->lyapunov
           : has_invariant(p)      ? log10(result->max_errors[0])
                                   : result->y[0];
}

static const char *measure_label(const ensemble_plot *p)
{
    scope *s = p->study->scope;
    const instance *in = p->study->instance;
    return p->study->plan.lyapunov ? "largest Lyapunov exponent"
           : has_invariant(p)      ? text_of(s, "log10 of the largest error in %s",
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
    const size_t width = 1 + p->axes.dim + p->study->instance->problem->invariant_names.count;
    if (p->study->plan.section) {
        for (size_t i = 0; i < (size_t)result->crossings; i++)
            add_state(p, result->index, result->crossing_rows[i * width],
                      result->crossing_rows + i * width + 1);
    } else if (shows_states(p)) {
        add_state(p, result->index, p->study->plan.span.until, result->y);
    } else if (!p->cells) {
        trail_add(&p->points, (point){inputs[0], measure(p, result), 0});
    } else {
        const int64_t i = result->index / p->roster->sweeps[1].count,
                      j = result->index % p->roster->sweeps[1].count;
        if (i % p->strides[0] == 0 && j % p->strides[1] == 0)
            p->cells[j / p->strides[1] * p->sides[0] + i / p->strides[0]] =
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
    const study *st = p->study;
    const char *const *names = p->roster->names.items;
    figure f = {st->scope, study_title(st), 1};
    panel frame = {.x_label = names[p->roster->meanings[0]], .y_label = measure_label(p)};
    curve drawn = trail_curve(&p->points);
    drawn.mark = shows_states(p) ? MARK_GROUPS : MARK_DOTS;
    if (shows_states(p))
        frame = axes_panel(&p->axes, st);
    if (shows_states(p) && !st->plan.section)
        frame.title = "Final states";
    if (p->cells) {
        frame.z_label = frame.y_label;
        frame.y_label = names[p->roster->meanings[1]];
        drawn = (curve){
            .mark = MARK_HEAT, .points = p->cells, .count = (size_t)(p->sides[0] * p->sides[1])};
    }
    figure_add_curve(&f, figure_add_panel(&f, frame), drawn);
    figure_draw(&f, option_text(st->options, OPT_PLOT));
}
