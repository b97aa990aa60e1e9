/* The eigenvalues of V, and zero-stability. */
#ifndef GLINT_ANALYSIS_SPECTRUM_H
#define GLINT_ANALYSIS_SPECTRUM_H

#include "analysis/tolerance.h"
#include "tableau/matrix.h"

#include <complex.h>

/* An eigenvalue on the unit circle, together with its conjugate. */
typedef struct eigenspace {
    real re, im;         /* im >= 0 */
    size_t multiplicity; /* of the one eigenvalue */
    matrix projector;    /* real, and commutes with V */
} eigenspace;

typedef struct spectrum {
    finding zero_stable;
    double complex *values;
    size_t count; /* these two only for a zero-stable V: first 1, then -1, then the complex ones */
    eigenspace *unimodular;
} spectrum;

spectrum find_spectrum(scope *s, matrix V);

#endif
