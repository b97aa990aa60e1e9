/* Keeps the tangent vector of a variational problem in range. It is scaled by powers of two, which
 * is exact, and stays small, so that the orbit decides when an iteration has converged. */
#ifndef GLINT_RUN_TANGENT_H
#define GLINT_RUN_TANGENT_H

#include "step/stepper.h"

enum { TANGENT_INTERVAL = 8 }; /* steps between calls of tangent_rescale */

/* Scales the tangent of an initial state (y, d), in which d has length 1. Each of these two returns
 * the number of times that it halved the vector. */
int64_t tangent_prepare(double *state, size_t dim);
int64_t tangent_rescale(stepper *st);

/* The logarithm of the length that the state's tangent would have without those halvings. */
double tangent_growth(const double *state, size_t dim, int64_t halvings);

#endif
