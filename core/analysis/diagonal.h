/* M(Z) = V + B Z (I - A Z)^-1 U for a diagonal Z (section 4.1 of the paper). It is the step on
 * y' = k(t) y, where entry i of Z is h k at stage i. */
#ifndef GLINT_ANALYSIS_DIAGONAL_H
#define GLINT_ANALYSIS_DIAGONAL_H

#include "algebra/complex_number.h"
#include "tableau/tableau.h"

#include <complex.h>

typedef struct diagonal_stability {
    matrix re, im;
    double complex *eigenvalues;
    double radius;
} diagonal_stability;

/* `z` has an entry for each stage. Refuses a pole. */
diagonal_stability stability_at_diagonal(scope *s, const tableau *step, const complex_number *z);

#endif
