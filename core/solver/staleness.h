/* Tells why Newton's iteration is slow in components that are too small to show in its norm. If it
 * is the noise of f, nothing will help. If the Jacobian has changed, a new one will. */
#ifndef GLINT_SOLVER_STALENESS_H
#define GLINT_SOLVER_STALENESS_H

#include "problem/jacobian.h"
#include "solver/decoupled.h"
#include "solver/state.h"

typedef struct staleness staleness;

/* `linear` holds the factors of the Jacobian `in_use`. */
staleness *staleness_new(const solver_state *head, const jacobian *in_use, decoupled *linear);

/* The next relative change of the stage values that the error of the Jacobian alone would cause,
 * after a sweep from `before` to `after`. It is infinite if a callback fails. */
double staleness_effect(staleness *st, const glint_block *block, const double *before,
                        const double *after);

#endif
