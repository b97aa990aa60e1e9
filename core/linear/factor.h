/* LU factors of I - shift J, for a dense, banded or sparse J. A complex shift gives a real system
 * of twice the size, in which each unknown's real and imaginary parts are neighbours. */
#ifndef GLINT_LINEAR_FACTOR_H
#define GLINT_LINEAR_FACTOR_H

#include "linear/pattern.h"

#include <complex.h>

typedef struct factors factors;

/* `parts` is 1 for real shifts and 2 for complex ones. The structure must outlive the factors. */
factors *factors_new(scope *s, const glint_structure *structure, size_t dim, size_t parts);

/* What factors_new will allocate, and what factors_compute costs in units of one solve. */
double factors_bytes(const glint_structure *structure, size_t dim, size_t parts);
double factors_cost(const glint_structure *structure, size_t dim, size_t parts);

/* Returns false if the matrix is singular, or memory ran out. */
bool factors_compute(factors *f, const double *jacobian, double complex shift);

/* Whether the last factors_compute ran out of memory. Only sparse factors allocate there. */
bool factors_lack_memory(const factors *f);

/* Overwrites the right-hand side with the solution. */
void factors_solve(factors *f, double *x);

#endif
