/* Writes the exact Jacobian of equations that stay loops. A sparse one gets its layout in `create`.
 */
#ifndef GLINT_EQUATIONS_LOOPED_JACOBIAN_H
#define GLINT_EQUATIONS_LOOPED_JACOBIAN_H

#include "equations/source.h"

void write_looped_jacobian(source *c);

#endif
