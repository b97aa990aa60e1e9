#include "run/section.h"

#include "base/norm.h"
#include "base/parser.h"

#include <float.h>
#include <string.h>

typedef struct lexicon {
    expression_graph *graph;
    strings names;
} lexicon;

static bool find_name(void *context, const char *name, expression *meaning)
{
    const lexicon *known = context;
    for (size_t i = 0; i < known->names.count; i++)
        if (!strcmp(known->names.items[i], name)) {
            *meaning = graph_variable(known->graph, i);
            return true;
        }
    return false;
}

section section_parse(scope *s, const char *equation, const instance *in)
{
    lexicon known = {graph_new(s), state_names(s, in)};
    strings_add(s, &known.names, "t");
    for (size_t k = 0; k < in->problem->parameter_names.count; k++)
        strings_add(s, &known.names, in->problem->parameter_names.items[k]);
    const vocabulary words = {find_name, &known, known.names};
    const strings sides = text_split(s, equation, "=");
    const bool doubled = sides.count == 3 && !*sides.items[1];
    if (sides.count > 2 && !doubled)
        refuse(s, "'%s' has more than one '='", equation);
    expression g = parse_expression(s, known.graph, sides.items[0], &words);
    if (sides.count > 1)
        g = graph_binary(known.graph, OP_SUBTRACT, g,
                         parse_expression(s, known.graph, sides.items[sides.count - 1], &words));
    if (graph_constant(known.graph, g))
        refuse(s, "'%s' involves neither the state nor t", equation);
    return (section){known.graph, g, true, true};
}

bool *section_involves(scope *s, const section *surface, size_t dim)
{
    const expression_graph *graph = surface->graph;
    const bool *used = graph_reachable(s, graph, &surface->g, 1);
    bool *involved = NEW(s, bool, dim);
    for (size_t i = 0; i <= surface->g; i++)
        if (used[i] && graph->nodes[i].op == OP_VARIABLE && graph->nodes[i].left < dim)
            involved[graph->nodes[i].left] = true;
    return involved;
}

section_watch *section_watch_new(scope *s, const section *surface, const instance *in, double from)
{
    const size_t dim = in->self.dim, parameters = in->problem->parameter_names.count;
    section_watch *w = NEW(s, section_watch, 1);
    *w = (section_watch){surface,
                         formula_new(s, surface->graph, surface->g),
                         NEW(s, double, dim + 1 + parameters),
                         dim,
                         {.y = NEW(s, double, dim)},
                         {.y = NEW(s, double, dim)},
                         from,
                         false};
    memcpy(w->variables + dim + 1, in->self.parameters, parameters * sizeof *w->variables);
    return w;
}

static double g_at(section_watch *w, double t, const double *y)
{
    memcpy(w->variables, y, w->dim * sizeof *y);
    w->variables[w->dim] = t;
    return formula_value(w->formula, w->variables);
}

static void place(waypoint *point, size_t dim, double t, double g, const double *y)
{
    point->t = t;
    point->g = g;
    memcpy(point->y, y, dim * sizeof *y);
}

void section_watch_set(section_watch *w, double t, const double *y)
{
    place(&w->last, w->dim, t, g_at(w, t, y), y);
}

/* Leaves in `crossing` the point that a side step of this length reaches. */
static const char *try_length(section_watch *w, integrator *side, double length)
{
    const char *fault = integrator_jump(side, w->last.t, w->last.y, length, w->crossing.y);
    w->crossing.t = w->last.t + length;
    w->crossing.g = g_at(w, w->crossing.t, w->crossing.y);
    return fault;
}

static bool opposite(double a, double b)
{
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

/* The Illinois method, between the last point and `crossing`, which is `newer` away from it. */
static const char *narrow(section_watch *w, integrator *side, double newer)
{
    enum { MOST_TRIALS = 100 };
    const double resolution = DBL_EPSILON * fabs(newer);
    double older = 0, older_g = w->last.g;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        const double newer_g = w->crossing.g,
                     shift = (older - newer) * (newer_g / (newer_g - older_g));
        if (!(fabs(shift) > resolution))
            break;
        const char *fault = try_length(w, side, newer + shift);
        if (fault)
            return fault;
        if (opposite(w->crossing.g, newer_g)) {
            older = newer;
            older_g = newer_g;
        } else {
            older_g /= 2;
        }
        newer += shift;
    }
    return NULL;
}

/* A side step ends a local error away from the orbit's own next point, and so may fall just short
 * of a section that the orbit just passes. */
static const char *locate(section_watch *w, integrator *side, double length, waypoint end)
{
    const double reaches[] = {length, 1.0625 * length};
    for (size_t i = 0; i < COUNT_OF(reaches) && end.g != 0; i++) {
        const char *fault = try_length(w, side, reaches[i]);
        if (fault || w->crossing.g == 0)
            return fault;
        if (opposite(w->last.g, w->crossing.g))
            return narrow(w, side, reaches[i]);
    }
    place(&w->crossing, w->dim, end.t, 0, end.y);
    return NULL;
}

/* An initial point such as q = pi is on the section sin(q) = 0, but for rounding. */
static bool is_initial_point(const section_watch *w, double length)
{
    const double ulps = 4 * DBL_EPSILON, delay = fabs(w->crossing.t - w->from);
    if (w->last.t != w->from)
        return false;
    bool unmoved = delay <= 1e-9 * fabs(length);
    const double size = largest_size(w->last.y, w->dim);
    for (size_t k = 0; k < w->dim; k++)
        unmoved &= fabs(w->crossing.y[k] - w->last.y[k]) <= ulps * size;
    return unmoved || delay <= ulps * fabs(w->from);
}

watch_report section_watch_step(section_watch *w, integrator *side, double length, double t,
                                const double *y, crossing_sink sink)
{
    const double before = w->last.g, after = g_at(w, t, y);
    const bool passes = (before < 0 && after >= 0) || (before > 0 && after <= 0);
    const bool found = passes && ((before < 0) == (length > 0) ? w->section->up : w->section->down);
    const char *fault = found ? locate(w, side, length, (waypoint){t, after, (double *)y}) : NULL;
    /* A pole or a jump changes the sign too, but there g does not become small. Far from t = 0, the
     * rounding of t limits how small it can. */
    const double small = fmin(1e-3 + 4 * DBL_EPSILON * fabs(t / length), 0.9);
    if (found && !fault && fabs(w->crossing.g) <= small * fmax(fabs(before), fabs(after)) &&
        !is_initial_point(w, length))
        sink.take(sink.context, w->crossing.t, w->crossing.y);
    place(&w->last, w->dim, t, after, y);
    return (watch_report){fault, NULL};
}

void section_watch_archive(archive *a, section_watch *w)
{
    archive_optional(a, "section.doubted", &w->doubted, sizeof w->doubted);
}
