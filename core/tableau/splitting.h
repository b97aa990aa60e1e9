/* A splitting method: drifts, q += a h dT/dp, and kicks, p -= b h dV/dq, in turn. It is kept as
 *
 *     drift 0, kick 0, drift 1, ..., kick n - 1, drift n,
 *
 * in which only the first and the last drift can be zero. */
#ifndef GLINT_TABLEAU_SPLITTING_H
#define GLINT_TABLEAU_SPLITTING_H

#include "tableau/scheme.h"

typedef struct splitting {
    matrix drifts, kicks; /* rows; absent in a method of another kind */
    precision digits;
} splitting;

static inline bool splitting_present(const splitting *m)
{
    return m->drifts.entries;
}

/* From two rows of one length. Drops zeros, and merges the moves that then meet. */
splitting splitting_new(scope *s, matrix drifts, matrix kicks);

/* Steps of `base`, whose lengths are the entries of a row. */
splitting splitting_composed(scope *s, const splitting *base, matrix weights);

/* Evaluations of the force in a step: a last kick's also serves a first kick. */
size_t splitting_cost(const splitting *m);

/* For a consistent method. Each rounded list sums to exactly 1, and keeps any symmetry. */
scheme splitting_scheme(scope *s, const splitting *m);

#endif
