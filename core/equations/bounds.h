/* Settles what intervals could not: whether an index ever leaves its array. It runs the loops. */
#ifndef GLINT_EQUATIONS_BOUNDS_H
#define GLINT_EQUATIONS_BOUNDS_H

#include "equations/loops.h"

/* Returns false, with an element and the value that its index takes, if that is out of range.
 * Elements in a branch that the indices alone rule out do not count. */
bool stays_in_bounds(scope *s, loops *l, expression value, expression *element, double *index);

#endif
