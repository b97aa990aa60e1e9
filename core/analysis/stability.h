/* Linear stability: on y' = k y, a step multiplies the values by M(z) = V + z B (I - z A)^-1 U,
 * where z = h k. */
#ifndef GLINT_ANALYSIS_STABILITY_H
#define GLINT_ANALYSIS_STABILITY_H

#include "tableau/tableau.h"

#include <complex.h>

/* M(z) as the sum of numerator[k] z^k, over the sum of denominator[k] z^k. */
typedef struct stability_matrix {
    size_t terms; /* 0 past the limit on stages */
    matrix *numerator;
    real *denominator;
} stability_matrix;

enum { MAX_STABILITY_MATRIX_STAGES = 40 };
stability_matrix find_stability_matrix(scope *s, const tableau *step);

/* Evaluates M in double precision, quickly. */
typedef struct amplifier amplifier;
amplifier *amplifier_new(scope *s, const tableau *step);

/* One of the s eigenvalues of A. The poles of M are among their reciprocals. */
double complex amplifier_stage_eigenvalue(const amplifier *a, size_t i);

/* M(z), row by row, which lasts until the next call. */
const double complex *amplifier_matrix(amplifier *a, double complex z);

/* The r eigenvalues of M(z), which last until the next call; NULL at a pole. */
const double complex *amplifier_eigenvalues(amplifier *a, double complex z);
double amplifier_radius(amplifier *a, double complex z);

#endif
