#include "section/crossings.h"

#include <float.h>
#include <string.h>

enum { MOST_SPLITS = 1000, SPLITS_A_TURN = 64, DEEPEST_COARSE_SPLIT = 3 };

static const char ERRATIC[] = "the section's function varies too fast to follow, so crossings may "
                              "be missing; try a smaller --step or --max-step",
                  BLURRED[] = "the section's function is zero but for rounding along the orbit, as "
                              "an invariant would be, so its crossings mean nothing",
                  AT_BREAK[] = "the section's function reaches zero where it jumps or stops being "
                               "defined, which does not count as a crossing; write the section "
                               "with a function that passes through zero, or as 'x=0 mod 2*pi'",
                  UNREACHED[] = "a side step failed, so crossings of the section may be missing; "
                                "try a smaller --step or --max-step";

typedef struct search {
    crossing_finder *finder;
    integrator *side;
    crossing_sink sink;
    double noise;   /* in g */
    double blurred; /* the share of the step in which g is lost in that noise */
    int splits, crossings;
    bool may_split, at_initial_point;
    findings result;
} search;

static waypoint waypoint_new(scope *s, size_t dim)
{
    return (waypoint){.y = NEW(s, double, dim), .slope = NEW(s, double, dim)};
}

crossing_finder crossing_finder_new(scope *s, const section *surface, const instance *in)
{
    const size_t dim = in->self.dim;
    crossing_finder f = {.section = surface, .gauge = gauge_new(s, surface, in)};
    f.start = waypoint_new(s, dim);
    f.end = waypoint_new(s, dim);
    f.crossing = waypoint_new(s, dim);
    for (size_t i = 0; i < DEEPEST_SPLIT; i++)
        f.middles[i] = waypoint_new(s, dim);
    return f;
}

static void measure_slope(search *x, waypoint *p)
{
    stepper *st = x->side->main;
    const bool known = instance_slope(st->instance, p->t, p->y, p->slope);
    st->evaluations++;
    for (size_t k = 0; k < x->side->dim; k++)
        if (!known || !isfinite(p->slope[k]))
            p->slope[k] = 0;
}

/* Every side step leaves from the start of the step, so that together they trace one curve. */
static const char *reach(search *x, double offset, waypoint *p)
{
    crossing_finder *f = x->finder;
    const char *fault = integrator_jump(x->side, f->start.t, f->start.y, offset, p->y);
    p->offset = offset;
    p->t = f->start.t + offset;
    p->g = gauge_at(&f->gauge, p->t, p->y);
    return fault;
}

static bool opposite(double a, double b)
{
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

/* The Illinois method, between a and the time and value that `crossing` has. */
static const char *narrow(search *x, const waypoint *a)
{
    enum { MOST_TRIALS = 100 };
    waypoint *newer = &x->finder->crossing;
    const double resolution = DBL_EPSILON * fabs(newer->offset);
    double older = a->offset, older_g = a->g;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        const double offset = newer->offset, g = newer->g,
                     shift = (older - offset) * (g / (g - older_g));
        if (!(fabs(shift) > resolution))
            break;
        const char *fault = reach(x, offset + shift, newer);
        if (fault)
            return fault;
        if (opposite(newer->g, g)) {
            older = offset;
            older_g = g;
        } else {
            older_g /= 2;
        }
    }
    return NULL;
}

static void take_as_crossing(crossing_finder *f, const waypoint *p)
{
    f->crossing = (waypoint){p->t, p->offset, p->g, f->crossing.y, f->crossing.slope};
    memcpy(f->crossing.y, p->y, f->gauge.dim * sizeof *p->y);
}

/* A side step ends a local error away from the orbit's own next point, and so may fall just short
 * of a section that the orbit just passes. Returns false if even a longer one does. */
static bool bracket(search *x, const waypoint *a, const waypoint *b)
{
    crossing_finder *f = x->finder;
    if (b != &f->end || b->g == 0) {
        take_as_crossing(f, b);
        return true;
    }
    const double offsets[] = {b->offset, 1.0625 * b->offset};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        x->result.report.fault = reach(x, offsets[i], &f->crossing);
        if (x->result.report.fault)
            return false;
        if (f->crossing.g == 0 || opposite(a->g, f->crossing.g))
            return true;
    }
    take_as_crossing(f, b);
    return false;
}

/* By what factor g grows from p's side, a tiny share of the step away, to 64 times as far. */
static double growth(search *x, const waypoint *p, const double *slope, double share)
{
    gauge *m = &x->finder->gauge;
    const double delay = share * x->finder->end.offset, near = gauge_beside(m, p, slope, delay);
    if (fabs(near) <= 2 * x->noise)
        return INFINITY;
    return isfinite(near) ? gauge_beside(m, p, slope, 64 * delay) / near : 0;
}

/* Away from a root g grows, even if it is a cube root; beside a jump or a pole it does not. The
 * closer look is for a g so steep that it passes for a jump, or with a second root close by. */
static bool is_root(search *x, const waypoint *p, const double *slope)
{
    const double enough = 1.5, before = growth(x, p, slope, -0x1p-26),
                 after = growth(x, p, slope, 0x1p-26);
    if (!(fabs(before) < enough) && !(fabs(after) < enough))
        return true;
    if (growth(x, p, slope, -0x1p-46) >= enough && growth(x, p, slope, 0x1p-46) >= enough)
        return true;
    if (before >= enough || after >= enough)
        x->result.report.doubt = AT_BREAK;
    return false;
}

/* Hands over the crossing, if there is one, of an interval that is not to be split. */
static void settle(search *x, const waypoint *a, const waypoint *b, profile shape, int depth)
{
    crossing_finder *f = x->finder;
    /* An initial point such as q = pi is on the section sin(q) = 0, but for rounding. */
    x->at_initial_point &= fabs(a->g) <= 2 * x->noise;
    if (x->at_initial_point)
        return;
    const bool passes = (a->g < 0 && b->g >= 0) || (a->g > 0 && b->g <= 0),
               rises = (a->g < 0) == (f->end.offset > 0);
    if (!passes && depth == DEEPEST_SPLIT)
        is_root(x, a, a->slope); /* for its doubt */
    if (!passes || !(rises ? f->section->up : f->section->down))
        return;
    bool found = shape.finite > SCAN_PARTS && 2 * shape.leap < shape.spread;
    if (bracket(x, a, b)) {
        x->result.report.fault = narrow(x, a);
        found = is_root(x, &f->crossing, a->slope);
    }
    if (found && !x->result.report.fault && gauge_confirms(&f->gauge, &f->crossing)) {
        x->crossings++;
        x->sink.take(x->sink.context, f->crossing.t, f->crossing.y);
    }
}

/* A rough g may hide a pole, however far from zero it is, unless halving makes it flatter. One that
 * bends by more than its clearance may have a corner that dips to zero between two samples. */
static bool is_simple(profile shape, double outer_spread)
{
    if (shape.finite <= SCAN_PARTS)
        return shape.finite == 0;
    if (shape.clearance > 0 && shape.clearance < shape.bend)
        return false;
    if (shape.steady || shape.spread <= 1e-9 * fabs(shape.clearance))
        return true;
    return 10 * shape.clearance > shape.spread &&
           (4 * shape.bend < shape.spread || shape.spread < 0.75 * outer_spread);
}

static void give_up(search *x, const char *doubt)
{
    x->result.report.doubt = doubt;
    x->result.hopeless = true;
    x->may_split = false;
}

/* Returns the middle of the interval, or NULL if it cannot be had. */
static const waypoint *split(search *x, const waypoint *a, const waypoint *b, int depth)
{
    if (!x->may_split || depth == DEEPEST_SPLIT)
        return NULL;
    if (++x->splits > MOST_SPLITS + SPLITS_A_TURN * x->finder->turns) {
        give_up(x, ERRATIC);
        return NULL;
    }
    waypoint *middle = &x->finder->middles[depth];
    if (reach(x, (a->offset + b->offset) / 2, middle)) {
        x->result.report.doubt = UNREACHED;
        return NULL;
    }
    measure_slope(x, middle);
    return middle;
}

/* Whether the orbit may do what the interpolant does not show, as in a step of a radian or more. */
static bool may_stray(search *x, const waypoint *a, const waypoint *b, profile shape)
{
    gauge *m = &x->finder->gauge;
    if (gauge_is_coarse(m, a, b))
        return true;
    if (shape.finite <= SCAN_PARTS || !m->involved_count)
        return false;
    const double uncertainty = gauge_uncertainty(m, a, b);
    x->side->main->evaluations++;
    const bool vague = uncertainty > shape.spread / 20 + 16 * x->noise;
    x->result.intricate |= vague;
    return vague && 2 * uncertainty > shape.clearance;
}

static void explore(search *x, const waypoint *a, const waypoint *b, int depth, double outer_spread)
{
    gauge *m = &x->finder->gauge;
    const profile shape = gauge_scan(m, a, b);
    const bool finite = shape.finite > SCAN_PARTS;
    /* Where g is undefined at every sample, it may yet be defined between two. */
    bool done = shape.finite ? is_simple(shape, outer_spread)
                             : is_simple(gauge_scan_margin(m, a, b), INFINITY);
    if (!done && finite && shape.spread <= 2 * x->noise) {
        done = true;
        x->blurred += shape.clearance <= x->noise ? ldexp(1, -depth) : 0;
        if (x->blurred > 0.5)
            give_up(x, BLURRED);
    }
    if (finite && shape.surprise > fmax(shape.spread, shape.clearance) / 64 + 16 * x->noise)
        done = false;
    done = done && (depth >= DEEPEST_COARSE_SPLIT || !may_stray(x, a, b, shape));
    const waypoint *middle = done ? NULL : split(x, a, b, depth);
    if (!middle) {
        settle(x, a, b, shape, depth);
        return;
    }
    explore(x, a, middle, depth + 1, finite ? shape.spread : 0);
    if (!x->result.report.fault)
        explore(x, middle, b, depth + 1, finite ? shape.spread : 0);
}

/* That of the quieter end, since the other may be at a jump. */
static double noise_of_step(crossing_finder *f)
{
    const double noise = fmin(gauge_noise(&f->gauge, &f->start), gauge_noise(&f->gauge, &f->end));
    return isfinite(noise) ? noise : 0;
}

/* Whether the start is on the section but for rounding, or would reach it in next to no time. */
static bool starts_on_section(search *x)
{
    crossing_finder *f = x->finder;
    const double soon = gauge_beside(&f->gauge, &f->start, f->start.slope, 1e-13 * f->end.offset);
    return fabs(f->start.g) <= 2 * x->noise || opposite(f->start.g, soon);
}

findings find_crossings(crossing_finder *f, integrator *side, crossing_sink sink, bool is_first,
                        bool may_split)
{
    search x = {.finder = f, .side = side, .sink = sink, .may_split = may_split};
    x.noise = noise_of_step(f);
    measure_slope(&x, &f->start);
    measure_slope(&x, &f->end);
    x.at_initial_point = is_first && starts_on_section(&x);
    if (x.at_initial_point)
        f->start.g = 0;
    explore(&x, &f->start, &f->end, 0, 0);
    x.result.intricate |= x.crossings && x.splits;
    return x.result;
}
