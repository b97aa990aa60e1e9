#include "plot/run_plot.h"

#include "plot/axes.h"
#include "plot/thinning.h"

struct run_plot {
    const job *job;
    axes axes;
    trail orbit;
    envelope history; /* stands for the orbit when it is drawn against t */
    size_t invariants;
    envelope errors[MOST_DRAWN_INVARIANTS];
};

static bool is_history(const run_plot *p)
{
    return p->axes.index[0] == p->axes.dim && !p->job->plan.section;
}

run_plot *run_plot_new(const job *j)
{
    run_plot *p = NEW(j->scope, run_plot, 1);
    p->job = j;
    p->axes = axes_choose(j);
    p->invariants = MINIMUM(j->instance->problem->invariant_names.count, MOST_DRAWN_INVARIANTS);
    return p;
}

void run_plot_add(run_plot *p, const row *r)
{
    const point at = axes_point(&p->axes, r->t, r->y);
    if (is_history(p))
        envelope_add(&p->history, at.x, at.y);
    else if (r->event || !p->job->plan.section)
        trail_add(&p->orbit, at);
    for (size_t k = 0; k < p->invariants; k++)
        envelope_add(&p->errors[k], r->t, r->errors[k]);
}

void run_plot_archive(archive *a, run_plot *p)
{
    trail_archive(a, "plot.orbit", &p->orbit);
    envelope_archive(a, "plot.history", &p->history);
    for (size_t k = 0; k < p->invariants; k++)
        envelope_archive(a, text_of(a->scope, "plot.error%zu", k), &p->errors[k]);
}

void run_plot_draw(const run_plot *p)
{
    const job *j = p->job;
    scope *s = j->scope;
    const size_t panels = 1 + p->invariants;
    figure f = {s, job_title(j), panels == 4 ? 2 : MINIMUM(panels, 3)};
    curve path = is_history(p) ? envelope_curve(s, &p->history) : trail_curve(&p->orbit);
    if (j->plan.section)
        path.mark = MARK_DOTS;
    figure_add_curve(&f, figure_add_panel(&f, axes_panel(&p->axes, j)), path);
    for (size_t k = 0; k < p->invariants; k++) {
        const char *name = j->instance->problem->invariant_names.items[k];
        const panel frame = {.title = text_of(s, "Error in %s", name),
                             .x_label = "t",
                             .y_label = text_of(s, "%s - %s(t0)", name, name)};
        curve error = envelope_curve(s, &p->errors[k]);
        error.colour = k + 1;
        figure_add_curve(&f, figure_add_panel(&f, frame), error);
    }
    figure_draw(&f, option_text(j->options, OPT_PLOT));
}
