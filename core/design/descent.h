/* Lowers the error while the claims hold, with NLopt, in double precision. */
#ifndef GLINT_DESIGN_DESCENT_H
#define GLINT_DESIGN_DESCENT_H

#include "design/landscape.h"

/* From a polished point to a local minimum, which needs polishing again. */
matrix descend(scope *s, const landscape *l, matrix x);

#endif
