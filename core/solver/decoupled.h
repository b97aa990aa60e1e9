/* Solves (I - K (x) J) x = r for a block with the matrix K = matrix diag(weights). In the basis of
 * K's eigenvectors this is one system I - k J for each eigenvalue k, not one of m times the size.
 * Blocks share the factors of equal eigenvalues. */
#ifndef GLINT_SOLVER_DECOUPLED_H
#define GLINT_SOLVER_DECOUPLED_H

#include "base/scope.h"

#include <glint/solver.h>

typedef struct decoupled decoupled;

/* Refuses, before it allocates them, a Jacobian and factors that would not fit in memory. */
decoupled *decoupled_new(scope *s, const glint_system *system);

/* What new factors cost, in units of one solve. */
double decoupled_cost(const decoupled *d);

/* Says that the Jacobian has changed. */
void decoupled_invalidate(decoupled *d);

/* Overwrites r, which has a row for each stage. Returns false if a system is singular, or memory
 * ran out. */
bool decoupled_solve(decoupled *d, const glint_block *block, const double *jacobian, double *r);

/* Whether the last decoupled_solve ran out of memory. */
bool decoupled_lacks_memory(const decoupled *d);

#endif
