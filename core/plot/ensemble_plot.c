/* It reads the rows of the ensemble's table, so it can show any column. */
#include "plot/ensemble_plot.h"

#include "job/stepping.h"
#include "plot/appearance.h"
#include "plot/axes.h"
#include "report/ensemble_table.h"

#include <string.h>

enum { LONGEST_SIDE = 512 }; /* of a heat map, in cells */

struct ensemble_plot {
    const job *job;
    const ensemble *ensemble;
    axes *axes;
    trail *points;
    int64_t strides[2], sides[2]; /* along each sweep */
    point *cells;                 /* NULL unless it is a heat map */

    /* Where there are no axes, one column is shown, unless --color says otherwise. */
    size_t result;
    bool as_logarithm;
    const char *result_label;

    row_store *row;
    size_t state_column, time_column, stop_column;
    int64_t orbit; /* the one whose rows are coming */
    bool is_skipped;
    const double *inputs;
    double *parameters;
    const instance *member; /* with those parameters, if a quantity calls the problem's functions */
};

static size_t column_named(const ensemble_plot *p, const char *name)
{
    const strings columns = p->row->columns;
    size_t i = 1; /* a component may share the name of the first, which numbers the orbits */
    while (i < columns.count && strcmp(name, columns.items[i]) != 0)
        i++;
    return i;
}

static bool has_axes(const ensemble_plot *p)
{
    return p->job->plan.section || option_given(p->job->options, OPT_AXES);
}

static void choose_result(ensemble_plot *p)
{
    scope *s = p->job->scope;
    const strings invariants = p->job->instance->problem->invariant_names;
    const char *kept = invariants.count ? invariants.items[0] : "",
               *first = p->row->columns.items[p->state_column];
    const options *o = p->job->options;
    const struct {
        size_t offered; /* unless it is zero */
        const char *column, *label;
        bool as_logarithm;
    } results[] = {{option_given(o, OPT_STOP), "t_stop", "time of stopping"},
                   {option_given(o, OPT_LYAPUNOV), "lyapunov", "largest Lyapunov exponent"},
                   {option_given(o, OPT_MEGNO), "megno", "MEGNO"},
                   {option_given(o, OPT_SALI), "sali", "SALI", true},
                   {invariants.count > 0, text_of(s, "%s_max_error", kept),
                    text_of(s, "the largest error in %s", kept), true},
                   {true, first, text_of(s, "final %s", first)}};
    size_t i = 0;
    while (!results[i].offered)
        i++;
    p->result = column_named(p, results[i].column);
    p->as_logarithm = results[i].as_logarithm && !p->axes->colour;
    p->result_label = p->axes->colour ? p->axes->colour->name : results[i].label;
}

static void lay_out_cells(ensemble_plot *p)
{
    const roster *list = p->ensemble->roster;
    if (list->inputs != 2 || list->sweep_count != 2)
        return;
    for (size_t i = 0; i < 2; i++) {
        const sweep range = list->sweeps[i];
        if (range.count == 1 || real_equal(range.from, range.to))
            return;
        p->strides[i] = (range.count - 1) / LONGEST_SIDE + 1;
        p->sides[i] = (range.count - 1) / p->strides[i] + 1;
    }
    p->cells = NEW(p->job->scope, point, (size_t)(p->sides[0] * p->sides[1]));
}

static double time_of_row(const ensemble_plot *p)
{
    const row_store *r = p->row;
    if (p->time_column < r->count)
        return r->values[p->time_column];
    return p->stop_column < r->count && !isnan(r->values[p->stop_column])
               ? r->values[p->stop_column]
               : p->job->plan.span.until;
}

static double value_in_row(const ensemble_plot *p, quantity *q)
{
    if (p->is_skipped || (q->meter.what->call_count && !p->member))
        return NAN;
    meter_set_row(&q->meter, p->member ? p->member : p->job->instance, p->parameters,
                  p->row->values);
    return quantity_at(q, time_of_row(p), p->row->values + p->state_column);
}

static void add_result(ensemble_plot *p)
{
    const double plain = p->row->values[p->result], value = p->axes->colour
                                                                ? value_in_row(p, p->axes->colour)
                                                            : p->as_logarithm ? log10(plain)
                                                                              : plain;
    if (!p->cells) {
        trail_scatter(p->points, (point){p->inputs[0], value, 0});
        return;
    }
    const int64_t across = p->ensemble->roster->sweeps[1].count, i = p->orbit / across,
                  k = p->orbit % across;
    if (i % p->strides[0] == 0 && k % p->strides[1] == 0)
        p->cells[k / p->strides[1] * p->sides[0] + i / p->strides[0]] =
            (point){p->inputs[0], p->inputs[1], value};
}

static void take_row(void *context)
{
    ensemble_plot *p = context;
    if (!has_axes(p)) {
        add_result(p);
        return;
    }
    const double z = p->axes->colour ? value_in_row(p, p->axes->colour) : (double)p->orbit;
    for (size_t i = 0; i < p->axes->count; i++) {
        plane *drawn = &p->axes->planes[i];
        trail_scatter(&p->points[i],
                      (point){value_in_row(p, &drawn->x), value_in_row(p, &drawn->y), z});
    }
}

/* A result is kept as its logarithm, which a logarithmic scale must not take again. */
static bool undoes_logarithm(const ensemble_plot *p)
{
    panel frame = {0};
    appearance_apply(&(figure){p->job->scope, .panels = &frame, .count = 1}, p->job->options);
    return p->as_logarithm && (p->cells ? frame.z.log : frame.y.log);
}

static panel frame_of(const ensemble_plot *p)
{
    const roster *list = p->ensemble->roster;
    if (has_axes(p)) {
        panel frame = axes_panel(p->axes, p->job);
        frame.title = p->job->plan.section ? frame.title : "Final states";
        return frame;
    }
    const char *const *names = list->names.items;
    const size_t *inputs = list->meanings, dim = list->base->self.dim;
    const char *label = p->as_logarithm && !undoes_logarithm(p)
                            ? text_of(p->job->scope, "log10 of %s", p->result_label)
                            : p->result_label;
    if (!p->cells)
        return (panel){.x = {names[inputs[0]]}, .y = {label}};
    const bool positions = inputs[0] < dim && inputs[1] < dim && p->axes->is_position[inputs[0]] &&
                           p->axes->is_position[inputs[1]];
    return (panel){.x = {names[inputs[0]]},
                   .y = {names[inputs[1]]},
                   .z = {label},
                   .aspect = positions ? ASPECT_NATURAL : ASPECT_FREE};
}

ensemble_plot *ensemble_plot_new(const job *j, const ensemble *e, const archive *restored)
{
    scope *s = j->scope;
    const instance *in = j->instance;
    ensemble_plot *p = NEW(s, ensemble_plot, 1);
    *p = (ensemble_plot){
        j, e, .row = row_store_new(s),
        .parameters =
            scope_copy(s, in->self.parameters, in->problem->parameter_names.count, sizeof(double))};
    p->row->columns = ensemble_columns(j, e->roster);
    p->row->texts = NEW(s, strings, p->row->columns.count);
    p->row->on_row = take_row;
    p->row->context = p;
    const glossary words = {in, state_names(s, in), j->outputs.added, p->row->columns};
    p->time_column = column_named(p, "t");
    p->stop_column = column_named(p, "t_stop");
    p->state_column = column_named(p, words.state.items[0]);
    p->axes = axes_choose(j, &words, restored);
    p->points = NEW(s, trail, p->axes->count);
    if (has_axes(p))
        return p;
    p->axes->count = 1;
    choose_result(p);
    lay_out_cells(p);
    return p;
}

static bool calls_problem(const axes *a)
{
    bool calls = a->colour && a->colour->meter.what->call_count;
    for (const plane *each = a->planes; each < a->planes + a->count; each++)
        calls |= each->x.meter.what->call_count || each->y.meter.what->call_count;
    return calls;
}

void ensemble_plot_add(ensemble_plot *p, const orbit_result *result, const double *inputs)
{
    const roster *list = p->ensemble->roster;
    const size_t dim = list->base->self.dim;
    const grade g = result->status.grade;
    p->orbit = result->index;
    p->inputs = inputs;
    for (size_t i = 0; i < list->inputs; i++)
        if (list->meanings[i] >= dim)
            p->parameters[list->meanings[i] - dim] = inputs[i];
    /* The problem may have refused the parameters of an orbit that has no results. */
    const bool ran = result->crossings || (g != GRADE_FAILED && g != GRADE_SKIPPED);
    scope *work = scope_child(p->job->scope);
    p->member = !ran || !calls_problem(p->axes) ? NULL
                : roster_sets_parameters(list)
                    ? instance_new(work, list->base->problem, p->parameters)
                    : list->base;
    p->is_skipped = g == GRADE_SKIPPED;
    ensemble_add_rows((table){NULL, p->row}, p->ensemble, result, inputs);
    scope_close(work);
}

void ensemble_plot_archive(archive *a, ensemble_plot *p)
{
    axes_archive(a, p->axes);
    for (size_t i = 0; i < p->axes->count; i++)
        trail_archive(a, axes_record(a, "plot.points", i), &p->points[i]);
    if (p->cells)
        archive_bytes(a, "plot.cells", p->cells,
                      (size_t)(p->sides[0] * p->sides[1]) * sizeof *p->cells);
}

/* Colour tells orbits apart, unless an axis does, as in a bifurcation diagram. */
static bool is_coloured_by_orbit(const axes *a)
{
    return a->count == 1 && !a->colour && a->planes->x.meter.what->read_count &&
           a->planes->y.meter.what->read_count;
}

static curve curve_of(const ensemble_plot *p, size_t index)
{
    if (p->cells)
        return (curve){
            .mark = MARK_HEAT, .points = p->cells, .count = (size_t)(p->sides[0] * p->sides[1])};
    curve dots = trail_curve(&p->points[index]);
    dots.mark = has_axes(p) && is_coloured_by_orbit(p->axes) ? MARK_GROUPS : MARK_DOTS;
    return has_axes(p) ? axes_dress(p->job->scope, p->axes, index, dots) : dots;
}

static curve as_powers_of_ten(scope *s, curve c)
{
    point *points = scope_copy(s, c.points, c.count, sizeof *points);
    for (point *at = points; at < points + c.count; at++) {
        double *value = c.mark == MARK_HEAT ? &at->z : &at->y;
        *value = pow(10, *value);
    }
    c.points = points;
    return c;
}

/* Where each orbit may change its method, none is named. */
static const char *title_of(const job *j)
{
    return j->plan.control.stiff ? text_of(j->scope, "%s, %s", j->instance->problem->name,
                                           describe_stepping(j->scope, &j->plan))
                                 : job_title(j);
}

void ensemble_plot_draw(const ensemble_plot *p)
{
    figure f = {p->job->scope, title_of(p->job), 1};
    panel *frame = figure_add_panel(&f, frame_of(p));
    for (size_t i = 0; i < p->axes->count; i++)
        figure_add_curve(&f, frame,
                         undoes_logarithm(p) ? as_powers_of_ten(f.owner, curve_of(p, i))
                                             : curve_of(p, i));
    appearance_draw(&f, p->job->options);
}
