/* Damped least squares, by LAPACK. */
#ifndef GLINT_LINEAR_DAMPED_H
#define GLINT_LINEAR_DAMPED_H

#include "base/scope.h"

/* Replaces b by the x that makes |A x - b|^2 + |damping x|^2 least. A is square, is stored row by
 * row, and may be singular. Returns false if a number is not finite. */
bool solve_damped(scope *s, size_t n, const double *A, double damping, double *b);

#endif
