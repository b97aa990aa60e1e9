#include "periodic/loop.h"

#include <float.h>
#include <string.h>

enum { MOST_NODES = 16, USUAL_UNKNOWNS = 128, LOOKS = 256, STEPS_FOR_JUMPS = 1024 };

loop loop_new(scope *s, size_t dim, double from, double period, int64_t steps, const double *gains)
{
    size_t count = MAXIMUM(2, MINIMUM(MOST_NODES, USUAL_UNKNOWNS / dim));
    count = steps ? MINIMUM(count, (size_t)steps) : count;
    return (loop){dim,
                  count,
                  from,
                  period,
                  steps ? steps : (int64_t)count,
                  NEW(s, double, (count * dim)),
                  gains,
                  NEW(s, double, (count * dim)),
                  NEW(s, double, (count * dim * dim)),
                  NEW(s, double, dim),
                  NEW(s, double, dim)};
}

loop loop_copy(scope *s, const loop *l)
{
    const loop copy = loop_new(s, l->dim, l->from, l->period, l->steps, l->gains);
    memcpy(copy.nodes, l->nodes, l->count * l->dim * sizeof *l->nodes);
    return copy;
}

static int64_t step_at(const loop *l, size_t node)
{
    return l->steps * (int64_t)node / (int64_t)l->count;
}

double loop_share(const loop *l, size_t node)
{
    return (double)step_at(l, node) / (double)l->steps;
}

/* From one node's time to another's. The bounds are the caller's to add. */
static leg leg_between(const loop *l, size_t first, size_t last, const double *start, double *end)
{
    return (leg){l->from + l->period * loop_share(l, first),
                 l->from + l->period * loop_share(l, last),
                 step_at(l, MAXIMUM(first, last)) - step_at(l, MINIMUM(first, last)),
                 .start = start, .end = end};
}

leg loop_excursion(const loop *l, double time, const double *start, double *end)
{
    return (leg){l->from, l->from + time, 1 + (int64_t)(fabs(time) / l->period * (double)l->steps),
                 .start = start, .end = end};
}

bool loop_state_at(const loop *l, mover *m, double time, double *y)
{
    const double laps = floor(time / l->period), rest = time - laps * l->period;
    size_t node = l->count - 1;
    while (node > 0 && l->period * loop_share(l, node) > rest)
        node--;
    memcpy(y, l->nodes + node * l->dim, l->dim * sizeof *y);
    const leg way = loop_excursion(l, rest - l->period * loop_share(l, node), y, y);
    if (way.until > way.from && !mover_follow(m, way))
        return false;
    for (size_t i = 0; i < l->dim; i++)
        y[i] += laps * l->gains[i];
    return true;
}

double loop_difference(const loop *l, const double *a, const double *b, size_t i)
{
    return l->gains[i] != 0 ? remainder(a[i] - b[i], 2 * M_PI) : a[i] - b[i];
}

/* An orbit from node to node. Each has a state, and the bounds of the way that led to it. */
typedef struct branch {
    double *states, *low, *high;
    size_t last; /* the node that it reached */
} branch;

static branch grow(scope *s, const loop *l, mover *m, const double *y, size_t first, size_t goal)
{
    const size_t dim = l->dim, size = (l->count + 1) * dim, bytes = dim * sizeof *y;
    branch b = {NEW(s, double, size), NEW(s, double, size), NEW(s, double, size), first};
    memcpy(b.states + first * dim, y, bytes);
    memcpy(b.low + first * dim, y, bytes);
    memcpy(b.high + first * dim, y, bytes);
    while (b.last != goal) {
        const size_t next = goal > first ? b.last + 1 : b.last - 1;
        leg way = leg_between(l, b.last, next, b.states + b.last * dim, b.states + next * dim);
        way.low = memcpy(b.low + next * dim, b.low + b.last * dim, bytes);
        way.high = memcpy(b.high + next * dim, b.high + b.last * dim, bytes);
        if (!mover_follow(m, way))
            break;
        b.last = next;
    }
    return b;
}

/* Joins the two at a node, and returns the gap there. */
static double splice(loop *l, const branch *ahead, const branch *behind, size_t node)
{
    const size_t dim = l->dim;
    memcpy(l->nodes, behind->states, l->count * dim * sizeof *l->nodes);
    memcpy(l->nodes, ahead->states, MAXIMUM(node, 1) * dim * sizeof *l->nodes);
    double gap = 0;
    for (size_t i = 0, at = node * dim; i < dim; i++, at++) {
        l->low[i] = fmin(ahead->low[at], behind->low[at]);
        l->high[i] = fmax(ahead->high[at], behind->high[at]);
        if (l->high[i] > l->low[i])
            gap = hypot(gap, (ahead->states[at] - behind->states[at]) / (l->high[i] - l->low[i]));
    }
    return gap;
}

/* An orbit that takes far more steps than the guess's own is on its way to a singularity. */
bool loop_seed(loop *l, mover *m, const double *y)
{
    scope *work = scope_child(m->scope);
    const branch ahead = grow(work, l, m, y, 0, l->count);
    const glint_error fault = m->fault;
    m->step_limit = 1000 + 20 * m->longest;
    double *end = NEW(work, double, l->dim);
    for (size_t i = 0; i < l->dim; i++)
        end[i] = y[i] + l->gains[i];
    const branch behind = grow(work, l, m, end, l->count, 0);
    m->fault = fault;
    size_t best = ahead.last;
    double least = INFINITY;
    for (size_t node = behind.last; node <= ahead.last; node++) {
        const double gap = splice(l, &ahead, &behind, node);
        best = gap < least ? node : best;
        least = fmin(least, gap);
    }
    splice(l, &ahead, &behind, best);
    scope_close(work);
    return behind.last <= ahead.last;
}

double loop_closest_return(const loop *l, mover *m, double *y)
{
    const size_t dim = l->dim;
    const loop twice = {dim, LOOKS, l->from, 2 * l->period, MAXIMUM(LOOKS, 2 * l->steps)};
    scope *work = scope_child(m->scope);
    const branch b = grow(work, &twice, m, y, 0, LOOKS);
    double *ranges = NEW(work, double, dim), least = INFINITY;
    for (size_t i = 0; i < dim; i++)
        ranges[i] = fmax(b.high[b.last * dim + i] - b.low[b.last * dim + i], DBL_MIN);
    size_t best = 0;
    for (size_t node = LOOKS / 4; node <= b.last; node++) {
        const double gap = scaled_distance(b.states + node * dim, y, ranges, dim, 1);
        best = gap < least ? node : best;
        least = fmin(least, gap);
    }
    memcpy(y, b.states + best * dim, dim * sizeof *y);
    scope_close(work);
    return best ? twice.period * loop_share(&twice, best) : (double)NAN;
}

bool loop_trace(loop *l, mover *m, const double *scales, bool finer)
{
    const size_t dim = l->dim;
    memcpy(l->low, l->nodes, dim * sizeof *l->low);
    memcpy(l->high, l->nodes, dim * sizeof *l->high);
    for (size_t k = 0; k < l->count; k++) {
        leg way = leg_between(l, k, k + 1, l->nodes + k * dim, l->ends + k * dim);
        way.finer = finer;
        way.low = l->low;
        way.high = l->high;
        way.derivative = l->derivatives + k * dim * dim;
        way.scales = scales;
        if (!mover_follow(m, way))
            return false;
    }
    return true;
}

/* The legs overlap, since a node may well lie on the jump. A slight one needs short steps. */
bool loop_meets_jump(const loop *l, mover *m)
{
    double *end = NEW(m->scope, double, l->dim);
    for (size_t k = 0; k < l->count && !m->met_jump; k++) {
        leg way = leg_between(l, k, k + 1, l->nodes + k * l->dim, end);
        way.until += (way.until - way.from) / 8;
        way.steps = MAXIMUM(way.steps, STEPS_FOR_JUMPS);
        way.seeks_jumps = true;
        mover_follow(m, way);
    }
    return m->met_jump;
}

/* The largest change in component i that a unit of another makes along a leg. */
static double influence_on(const loop *l, const double *scales, size_t i)
{
    double largest = 0;
    for (size_t k = 0; k < l->count; k++)
        for (size_t j = 0; j < l->dim; j++)
            if (j != i)
                largest =
                    fmax(largest, fabs(l->derivatives[(k * l->dim + i) * l->dim + j]) * scales[j]);
    return largest;
}

/* A component that hardly moves must not be measured by its rounding errors, nor by those that the
 * others pass on to it. */
void loop_measure(const loop *l, double *scales)
{
    for (size_t i = 0; i < l->dim; i++)
        scales[i] = fmax(l->high[i] - l->low[i], 1e-4 * fabs(l->high[i]));
    for (size_t i = 0; i < l->dim; i++)
        scales[i] = fmax(scales[i], 1e-4 * influence_on(l, scales, i));
    for (size_t i = 0; i < l->dim; i++)
        scales[i] = scales[i] > 1e-290 ? scales[i] : 1;
}

double loop_extent(const loop *l, const double *scales)
{
    return scaled_distance(l->low, l->high, scales, l->dim, 1);
}

double scaled_distance(const double *a, const double *b, const double *scales, size_t dim,
                       size_t count)
{
    double distance = 0;
    for (size_t i = 0; i < count * dim; i++)
        distance = hypot(distance, (a[i] - b[i]) / scales[i % dim]);
    return distance;
}
