/* A state that is momenta and positions in pairs, as an instance declares it. */
#ifndef GLINT_PROBLEM_PARTITION_H
#define GLINT_PROBLEM_PARTITION_H

#include "problem/problem.h"

typedef struct partition {
    size_t count;                      /* of pairs */
    uint32_t *momenta, *positions;     /* where each stands in the state */
    double *inverse_masses;            /* NULL if there is a `velocity` */
    glint_half_kernel force, velocity; /* the best for the problem's instruction set */
    size_t notes;
    bool coupled;
} partition;

/* NULL if the problem declares none. Refuses pairs that do not cover the state. */
const partition *partition_new(scope *s, const problem *p, const glint_instance *self);

/* q' = p / m, and p' is a force of (t, q). */
static inline bool is_second_order(const partition *halves)
{
    return halves->inverse_masses && !halves->coupled;
}

/* `halves` may be NULL. */
static inline bool partition_is_batched(const partition *halves)
{
    return halves && halves->force.lanes && (!halves->velocity.one || halves->velocity.lanes);
}

#endif
