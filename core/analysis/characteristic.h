/* The polynomial det(I - z A) det(w I - M(z)), whose roots w are the eigenvalues of M(z). In 256
 * bits it tells growth from decay where doubles see neither. */
#ifndef GLINT_ANALYSIS_CHARACTERISTIC_H
#define GLINT_ANALYSIS_CHARACTERISTIC_H

#include "analysis/stability.h"

typedef struct characteristic {
    matrix terms; /* of w^row z^column; absent for a very large tableau */
    double radius_at_infinity;
} characteristic;

/* As z grows, a coefficient that tends to less than `negligible` counts as 0. */
characteristic find_characteristic(scope *s, const tableau *step, const stability_matrix *M,
                                   double negligible);

/* The series of log(w) - z for the principal root w, as a row, to first order in its size. */
matrix principal_error(scope *s, const characteristic *p, size_t degree);

/* Whether every root has a modulus below 1 + margin. */
bool roots_are_within(const characteristic *p, double complex z, double margin);

#endif
