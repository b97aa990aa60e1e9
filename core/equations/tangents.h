/* The variational equation of a set of equations, as another set. */
#ifndef GLINT_EQUATIONS_TANGENTS_H
#define GLINT_EQUATIONS_TANGENTS_H

#include "equations/equations.h"

/* Its state is y and then d, and its slopes are f and then J d, which take a few operations for
 * each of f's. It has nothing else but the parameters, and shares the graph. */
equations tangent_equations(scope *s, const equations *e);

#endif
