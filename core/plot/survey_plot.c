#include "plot/survey_plot.h"

#include "plot/figure.h"

typedef struct extent {
    double least, most;
} extent;

static extent extent_of(const survey *v, const survey_column *c)
{
    extent found = {INFINITY, -INFINITY};
    for (size_t i = 0; i < v->members; i++)
        if (isfinite(c->values[i]))
            found = (extent){fmin(found.least, c->values[i]), fmax(found.most, c->values[i])};
    return found;
}

static void add_finding_panel(figure *f, const survey *v, const survey_column *c)
{
    const bool map = v->sweep_count == 2;
    const survey_column *across = &v->columns[v->sweep_count - 1], *up = map ? v->columns : c;
    const extent range = extent_of(v, c);
    const bool wide = range.least > 0 && range.most > 100 * range.least;
    point *points = NEW(f->owner, point, v->members);
    for (size_t i = 0; i < v->members; i++)
        points[i] =
            (point){across->values[i], up->values[i], wide ? log10(c->values[i]) : c->values[i]};
    const panel frame = {
        .x = {across->name},
        .y = {up->name, .log = wide && !map},
        .z = {map ? text_of(f->owner, "%s%s", wide ? "log10 " : "", c->name) : NULL}};
    figure_add_curve(f, figure_add_panel(f, frame),
                     (curve){.mark = map ? MARK_HEAT : MARK_MEASUREMENTS,
                             .points = points,
                             .count = v->members});
}

void survey_draw(const survey *v, const char *path)
{
    figure f = {v->scope, v->name};
    for (size_t k = v->sweep_count; k < v->column_count; k++) {
        const extent range = extent_of(v, &v->columns[k]);
        if (range.most - range.least > 1e-9 * fabs(range.most))
            add_finding_panel(&f, v, &v->columns[k]);
    }
    if (!f.count)
        add_finding_panel(&f, v, &v->columns[v->sweep_count]);
    f.columns = f.count > 4 ? 3 : MINIMUM(f.count, 2);
    figure_draw(&f, path);
}
