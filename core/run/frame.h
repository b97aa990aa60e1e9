/* The tangent vectors with which an orbit starts. */
#ifndef GLINT_RUN_FRAME_H
#define GLINT_RUN_FRAME_H

#include "problem/instance.h"

/* So many orthonormal vectors in no special direction, one after another. Each is the same however
 * many follow it. If the state is in pairs, the last are the first in reverse, turned by the
 * symplectic matrix: a Hamiltonian's exponents then pair off at every time, and not just in the
 * limit. */
double *frame_new(scope *s, const instance *in, size_t vectors);

#endif
