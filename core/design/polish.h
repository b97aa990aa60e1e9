/* Makes the claims hold, in 256 bits. */
#ifndef GLINT_DESIGN_POLISH_H
#define GLINT_DESIGN_POLISH_H

#include "design/landscape.h"

#define POLISHED 1e-30

/* A point near x at which the claims hold to better than POLISHED, or absent. */
matrix polish(scope *s, const landscape *l, matrix x);

/* From a polished point, one with short fractions for the parameters that are close to them, as
 * far as that costs nothing in error. */
matrix simplify(scope *s, const landscape *l, matrix x);

#endif
