/* A guess at a periodic orbit, for multiple shooting: a ring of nodes, with a leg from each that
 * should end at the next. Short legs keep an unstable orbit's errors from growing. */
#ifndef GLINT_PERIODIC_LOOP_H
#define GLINT_PERIODIC_LOOP_H

#include "periodic/mover.h"

typedef struct loop {
    size_t dim, count;
    double from, period;
    int64_t steps;       /* in a period; under error control, one for each leg */
    double *nodes;       /* a row each */
    const double *gains; /* of each component in a period: 0, or an angle's whole turns */

    /* What loop_trace finds. */
    double *ends, *derivatives;
    double *low, *high;
} loop;

/* `steps` is 0 under error control. */
loop loop_new(scope *s, size_t dim, double from, double period, int64_t steps, const double *gains);
loop loop_copy(scope *s, const loop *l);

/* The share of the period that has passed at a node. */
double loop_share(const loop *l, size_t node);

/* A leg of any length from t = `from`, with steps no longer than the loop's. */
leg loop_excursion(const loop *l, double time, const double *start, double *end);

/* An autonomous loop's state at any time after its first node's, or before. It is reached forward
 * from a node, since a strong damping makes the way back impassable. Returns false if that fails.
 */
bool loop_state_at(const loop *l, mover *m, double time, double *y);

/* Component i of a - b, but for the whole turns of an angle that gains them. */
double loop_difference(const loop *l, const double *a, const double *b, size_t i);

/* Puts the nodes on the orbit through y: the first forward from it, and the rest backward, with the
 * one gap where it is least. Finds `low` and `high`. Returns false if no such orbit exists. */
bool loop_seed(loop *l, mover *m, const double *y);

/* Moves y to where its orbit comes back closest, between half the loop's period and twice it, and
 * returns the time that takes; or NaN if the orbit does not get so far. */
double loop_closest_return(const loop *l, mover *m, double *y);

/* Returns false if a leg fails. */
bool loop_trace(loop *l, mover *m, const double *scales, bool finer);

/* Whether f jumps as the state crosses some surface, which `derivatives` do not feel. */
bool loop_meets_jump(const loop *l, mover *m);

/* A unit for each component, which is mostly how far it moves. */
void loop_measure(const loop *l, double *scales);

/* How far the loop moves, in such units. */
double loop_extent(const loop *l, const double *scales);

/* Between two states, or two lists of `count` states. */
double scaled_distance(const double *a, const double *b, const double *scales, size_t dim,
                       size_t count);

#endif
