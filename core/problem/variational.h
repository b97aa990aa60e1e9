/* A problem together with its variational equation for some tangent vectors: the state is
 * (y, d1, d2, ...), with d' = J(t, y) d for each. The problem may be a bundle whose members have a
 * batched `variational` kernel. */
#ifndef GLINT_PROBLEM_VARIATIONAL_H
#define GLINT_PROBLEM_VARIATIONAL_H

#include "problem/instance.h"

/* Refuses more vectors than a state has room for. */
void variational_require(scope *s, const instance *inner, size_t vectors);

/* `y` is any state at which the Jacobian is defined. */
const instance *variational_new(scope *s, const instance *inner, const double *y, size_t vectors);

#endif
