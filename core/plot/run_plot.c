#include "plot/run_plot.h"

#include "plot/appearance.h"
#include "plot/tracer.h"

struct run_plot {
    const job *job;
    const run *run;
    axes *axes;
    tracer *tracer;      /* or NULL; while it follows, its lines stand for the samples */
    trail *samples;      /* of each curve */
    envelope *histories; /* stand for those where they are drawn against t */
    size_t invariants;
    envelope errors[MOST_DRAWN_INVARIANTS];
};

static bool is_history(const run_plot *p, size_t index)
{
    const plane *drawn = &p->axes->planes[index];
    return quantity_is_variable(&drawn->x, p->run->dim) && !drawn->y.may_wrap && !p->axes->colour &&
           !p->job->plan.section;
}

/* The table's columns of errors are defined by their formulas. */
static glossary glossary_of(const job *j, const run *r)
{
    scope *s = j->scope;
    glossary words = {j->instance, state_names(s, j->instance)};
    for (size_t k = 0; k < r->invariants; k++) {
        const char *name = j->instance->problem->invariant_names.items[k];
        strings_add(s, &words.definitions,
                    text_of(s, "%s_error=%s-(%s)", name, name,
                            format_double(r->orbits->trackers[k].initial).text));
    }
    for (size_t k = 0; k < j->outputs.added.count; k++)
        strings_add(s, &words.definitions, j->outputs.added.items[k]);
    return words;
}

run_plot *run_plot_new(const job *j, const run *r, const archive *restored)
{
    scope *s = j->scope;
    const glossary words = glossary_of(j, r);
    run_plot *p = NEW(s, run_plot, 1);
    p->job = j;
    p->run = r;
    p->axes = axes_choose(j, &words, restored);
    if (!j->plan.section && !option_given(j->options, OPT_EVERY))
        p->tracer = tracer_new(r, p->axes);
    p->samples = NEW(s, trail, p->axes->count);
    p->histories = NEW(s, envelope, p->axes->count);
    p->invariants = MINIMUM(r->invariants, MOST_DRAWN_INVARIANTS);
    return p;
}

void run_plot_add(run_plot *p, const row *r)
{
    const bool crossings = p->job->plan.section;
    for (size_t i = 0; i < p->axes->count && (r->event || !crossings); i++) {
        const point at = axes_point(p->axes, i, r->t, r->y);
        if (is_history(p, i))
            envelope_add(&p->histories[i], at.x, at.y);
        else
            (crossings ? trail_scatter : trail_add)(&p->samples[i], at);
    }
    if (p->tracer)
        tracer_add(p->tracer, r->t, r->y);
    for (size_t k = 0; k < p->invariants; k++)
        envelope_add(&p->errors[k], r->t, r->errors[k]);
}

bool run_plot_wants_steps(const run_plot *p)
{
    return p->tracer && tracer_is_following(p->tracer);
}

void run_plot_add_step(run_plot *p, double t, const double *y)
{
    tracer_add(p->tracer, t, y);
}

void run_plot_archive(archive *a, run_plot *p)
{
    axes_archive(a, p->axes);
    for (size_t i = 0; i < p->axes->count; i++) {
        trail_archive(a, axes_record(a, "plot.orbit", i), &p->samples[i]);
        envelope_archive(a, axes_record(a, "plot.history", i), &p->histories[i]);
    }
    if (p->tracer)
        tracer_archive(a, p->tracer);
    for (size_t k = 0; k < p->invariants; k++)
        envelope_archive(a, text_of(a->scope, "plot.error%zu", k), &p->errors[k]);
}

static void add_orbit(figure *f, const run_plot *p)
{
    scope *s = f->owner;
    panel *frame = figure_add_panel(f, axes_panel(p->axes, p->job));
    for (size_t i = 0; i < p->axes->count; i++) {
        curve path = run_plot_wants_steps(p) ? tracer_curve(p->tracer, i)
                     : is_history(p, i)      ? envelope_curve(s, &p->histories[i])
                                             : trail_curve(&p->samples[i]);
        if (p->job->plan.section)
            path.mark = MARK_DOTS;
        else if (is_history(p, i))
            path.mark = MARK_LINE;
        figure_add_curve(f, frame, axes_dress(s, p->axes, i, path));
    }
}

static void add_error(figure *f, const run_plot *p, size_t k)
{
    scope *s = f->owner;
    const char *name = p->job->instance->problem->invariant_names.items[k];
    const panel frame = {.title = text_of(s, "Error in %s", name),
                         .x = {"t"},
                         .y = {text_of(s, "%s - %s(t0)", name, name)}};
    curve error = envelope_curve(s, &p->errors[k]);
    error.colour = k + 1;
    figure_add_curve(f, figure_add_panel(f, frame), error);
}

void run_plot_draw(const run_plot *p)
{
    job ended = *p->job;
    ended.plan.method = run_integrator(p->run)->method;
    const size_t panels = 1 + (option_given(ended.options, OPT_NO_ERRORS) ? 0 : p->invariants);
    figure f = {ended.scope, job_title(&ended), panels == 4 ? 2 : MINIMUM(panels, 3)};
    add_orbit(&f, p);
    for (size_t k = 0; k + 1 < panels; k++)
        add_error(&f, p, k);
    appearance_draw(&f, ended.options);
}
