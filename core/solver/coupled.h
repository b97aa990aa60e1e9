/* Newton's method proper, on a whole block with a Jacobian for each stage. It is the last resort
 * where the stages' Jacobians differ too much for one to serve them all, as in a stiff transient.
 */
#ifndef GLINT_SOLVER_COUPLED_H
#define GLINT_SOLVER_COUPLED_H

#include "solver/state.h"

typedef struct coupled coupled;

/* NULL if no block has several stages, or the largest is too large to factorise whole. */
coupled *coupled_new(const solver_state *head);

/* Starts from zero, not from the guess. */
glint_outcome coupled_solve(coupled *c, const glint_block *block);

#endif
