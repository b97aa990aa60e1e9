/* Butcher's simplifying assumptions B, C and D, which prove orders that have too many trees. */
#ifndef GLINT_ANALYSIS_SIMPLIFYING_H
#define GLINT_ANALYSIS_SIMPLIFYING_H

#include "tableau/tableau.h"

typedef struct simplifying {
    int quadrature_order; /* B: the order is at most this */
    int stage_order;      /* C */
    int proven_order;     /* the order is at least this */
    double residual;
    real quadrature_error; /* at the bushy tree of the next order, less 1 / gamma */
} simplifying;

/* All zero unless the method is a Runge-Kutta method with no start or finish of its own. */
simplifying check_simplifying(scope *s, const glm *m);

#endif
