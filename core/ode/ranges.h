/* Statements that stand for many: x[1..4]' = x[j-1], and blocks between %[1..4] and %. */
#ifndef GLINT_ODE_RANGES_H
#define GLINT_ODE_RANGES_H

#include "ode/statements.h"

/* Repeats each statement over its range, and puts the value of a bracket in place of it. A range or
 * a bracket that holds a name is left for the equations file, where it stays an array. */
statements ranges_expand(scope *s, statements written);

#endif
