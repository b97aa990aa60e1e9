#include "section/gauge.h"

#include "base/hermite.h"

#include <float.h>
#include <string.h>

static void add_limits(scope *s, gauge *m, const section *surface)
{
    static const struct {
        const char *function;
        double least, most;
    } domains[] = {{"sqrt", 0, INFINITY},  {"log", 0, INFINITY},   {"ln", 0, INFINITY},
                   {"log2", 0, INFINITY},  {"log10", 0, INFINITY}, {"log1p", -1, INFINITY},
                   {"acosh", 1, INFINITY}, {"asin", -1, 1},        {"acos", -1, 1},
                   {"atanh", -1, 1}};
    const expression_graph *graph = surface->g.graph;
    const bool *used = graph_reachable(s, graph, &surface->g.root, 1);
    m->limits = NEW(s, limit, surface->g.root + 1);
    for (expression x = 0; x <= surface->g.root; x++) {
        const expression_node node = graph->nodes[x];
        const real *power = node.op == OP_POWER ? graph_constant(graph, node.right) : NULL;
        const bool is_root =
            node.op == OP_POWER && (!power || fmod(real_to_double(*power), 1) != 0);
        const char *name = node.op == OP_CALL ? elementary_functions[node.right].name
                           : is_root          ? "sqrt"
                                              : "";
        for (size_t i = 0; used[x] && i < COUNT_OF(domains); i++)
            if (!strcmp(name, domains[i].function))
                m->limits[m->limit_count++] =
                    (limit){formula_new(s, graph, node.left), domains[i].least, domains[i].most};
    }
}

gauge gauge_new(scope *s, const section *surface, const instance *in)
{
    const size_t dim = in->self.dim;
    const meter reader = meter_new(s, &surface->g, in);
    gauge m = {reader,
               reader.variables,
               dim,
               surface->g.reads,
               surface->g.read_count,
               .instance = in,
               .slope = NEW(s, double, dim),
               .period = section_period(s, surface, in)};
    add_limits(s, &m, surface);
    return m;
}

static double value_at(gauge *m, double t)
{
    const double g = meter_value(&m->meter, t);
    if (m->period == 0)
        return g;
    m->turns = g / m->period;
    return sin(2 * M_PI * (m->turns - rint(m->turns)));
}

double gauge_at(gauge *m, double t, const double *y)
{
    meter_set_state(&m->meter, y);
    return value_at(m, t);
}

bool gauge_confirms(gauge *m, const waypoint *zero)
{
    if (m->period != 0)
        gauge_at(m, zero->t, zero->y);
    return fabs(m->turns - rint(m->turns)) < 0.25;
}

/* Many components are nudged in groups, which keeps the cost linear. */
double gauge_noise(gauge *m, const waypoint *p)
{
    const double nudge = 1 + 2 * DBL_EPSILON;
    double noise = fabs(gauge_at(m, p->t * nudge, p->y) - p->g);
    for (size_t group = 0; group < MINIMUM(m->involved_count, NOISE_GROUPS); group++) {
        for (size_t i = group; i < m->involved_count; i += NOISE_GROUPS)
            m->variables[m->involved[i]] *= nudge;
        noise += fabs(value_at(m, p->t) - p->g);
        meter_set_state(&m->meter, p->y);
    }
    return noise;
}

double gauge_beside(gauge *m, const waypoint *p, const double *slope, double delay)
{
    for (size_t i = 0; i < m->involved_count; i++) {
        const size_t k = m->involved[i];
        m->variables[k] = p->y[k] + delay * slope[k];
    }
    return value_at(m, p->t + delay);
}

static double margin_at(gauge *m, double t)
{
    value_at(m, t); /* sets t, and any outputs and invariants */
    double margin = INFINITY;
    for (const limit *range = m->limits; range < m->limits + m->limit_count; range++) {
        const double x = formula_value(range->argument, m->variables);
        margin = fmin(margin, fmin(x - range->least, range->most - x));
    }
    return margin;
}

/* Sets the state to a point of the interpolant, and returns its time. */
static double interpolate(gauge *m, const waypoint *a, const waypoint *b, double share)
{
    const double h = b->offset - a->offset;
    for (size_t i = 0; i < m->involved_count; i++) {
        const size_t k = m->involved[i];
        m->variables[k] = hermite(share, a->y[k], b->y[k], h * a->slope[k], h * b->slope[k]);
    }
    return a->t + share * h;
}

static profile profile_of(const double *samples)
{
    profile shape = {.finite = isfinite(*samples) != 0, .steady = true};
    double least = *samples, most = *samples, previous_rise = 0;
    for (int i = 1; i <= SCAN_PARTS; i++) {
        const double g = samples[i], rise = g - samples[i - 1], bend = fabs(rise - previous_rise);
        shape.finite += isfinite(g) != 0;
        least = MINIMUM(least, g);
        most = MAXIMUM(most, g);
        shape.leap = MAXIMUM(shape.leap, fabs(rise));
        if (i > 1) {
            shape.bend = MAXIMUM(shape.bend, bend);
            shape.steady &= 2 * bend < MINIMUM(fabs(rise), fabs(previous_rise));
        }
        previous_rise = rise;
    }
    shape.clearance = MAXIMUM(least, -most);
    shape.spread = most - least;
    return shape;
}

/* Even samples of a fast wave can pass for a slow one, so these places are irrational. */
static double surprise_between(gauge *m, const waypoint *a, const waypoint *b,
                               const double *samples)
{
    static const double places[] = {M_SQRT2, M_E, 4.618033988749895, 2 * M_PI};
    double largest = 0;
    for (const double *place = places; place < places + COUNT_OF(places); place++) {
        const int i = (int)*place;
        const double expected = samples[i] + (*place - i) * (samples[i + 1] - samples[i]);
        largest =
            fmax(largest, fabs(value_at(m, interpolate(m, a, b, *place / SCAN_PARTS)) - expected));
    }
    return largest;
}

profile gauge_scan(gauge *m, const waypoint *a, const waypoint *b)
{
    double samples[SCAN_PARTS + 1] = {a->g, [SCAN_PARTS] = b->g};
    for (int i = 1; i < SCAN_PARTS; i++)
        samples[i] = value_at(m, interpolate(m, a, b, (double)i / SCAN_PARTS));
    profile shape = profile_of(samples);
    shape.surprise = surprise_between(m, a, b, samples) - shape.bend / 4;
    return shape;
}

profile gauge_scan_margin(gauge *m, const waypoint *a, const waypoint *b)
{
    double samples[SCAN_PARTS + 1];
    for (int i = 0; i <= SCAN_PARTS; i++)
        samples[i] = margin_at(m, interpolate(m, a, b, (double)i / SCAN_PARTS));
    return profile_of(samples);
}

double gauge_uncertainty(gauge *m, const waypoint *a, const waypoint *b)
{
    /* The node of Gauss's rule, at which the interpolant's slope is least right. */
    const double share = 0.21132486540518713, h = b->offset - a->offset, t = a->t + share * h;
    for (size_t k = 0; k < m->dim; k++)
        m->variables[k] = hermite(share, a->y[k], b->y[k], h * a->slope[k], h * b->slope[k]);
    if (!instance_slope(m->instance, t, m->variables, m->slope))
        return 0;
    const double g = value_at(m, t);
    for (size_t i = 0; i < m->involved_count; i++) {
        const size_t k = m->involved[i];
        const double rise = b->y[k] - a->y[k] + (0.5 - share) * h * (a->slope[k] - b->slope[k]);
        m->variables[k] += h * m->slope[k] - rise;
    }
    const double change = fabs(value_at(m, t) - g);
    return isfinite(change) ? change : 0;
}

/* The interpolant's cubic term is set against the motion, unless that is next to nothing. */
bool gauge_is_coarse(const gauge *m, const waypoint *a, const waypoint *b)
{
    const double h = b->offset - a->offset;
    for (size_t k = 0; k < m->dim; k++) {
        const double chord = b->y[k] - a->y[k], first = h * a->slope[k], last = h * b->slope[k];
        if (fabs(first + last - 2 * chord) >
            (fabs(first) + fabs(last) + fabs(chord)) / 4 + 1e-6 * fabs(a->y[k]))
            return true;
    }
    return false;
}
