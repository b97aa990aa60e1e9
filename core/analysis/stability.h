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

/* The r eigenvalues of M(z), which last until the next call; NULL at a pole. */
const double complex *amplifier_eigenvalues(amplifier *a, double complex z);
double amplifier_radius(amplifier *a, double complex z);

/* The largest k for which M(iy) has no eigenvalue outside the unit circle while |y| < k. It may be
 * infinite. `accuracy` is that of the coefficients. */
double imaginary_interval(amplifier *a, double accuracy);

#endif
