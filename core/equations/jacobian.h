/* Writes the exact Jacobian of a set of equations, and its layout. */
#ifndef GLINT_EQUATIONS_JACOBIAN_H
#define GLINT_EQUATIONS_JACOBIAN_H

#include "equations/source.h"

void write_jacobian(source *c);

#endif
