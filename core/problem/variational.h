/* A problem together with its variational equation: the state (y, d), with d' = J(t, y) d. */
#ifndef GLINT_PROBLEM_VARIATIONAL_H
#define GLINT_PROBLEM_VARIATIONAL_H

#include "problem/instance.h"

/* Refuses a problem that has no Jacobian. */
void variational_require(scope *s, const problem *p);

/* `y` is any state at which the Jacobian is defined. */
const instance *variational_new(scope *s, const instance *inner, const double *y);

/* y, followed by a unit vector in no special direction. */
double *variational_initial(scope *s, size_t dim, const double *y);

#endif
