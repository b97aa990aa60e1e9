/* The monodromy matrix of a closed loop, its eigenvalues, and what they say of stability. */
#ifndef GLINT_PERIODIC_FLOQUET_H
#define GLINT_PERIODIC_FLOQUET_H

#include "periodic/shooting.h"

#include <complex.h>

typedef enum orbit_stability { ATTRACTING, NEUTRAL, UNSTABLE } orbit_stability;

typedef struct multiplier {
    double complex value;
    double error;
} multiplier;

typedef struct floquet {
    double *monodromy;       /* at the first node, row by row */
    multiplier *multipliers; /* the largest first */
    orbit_stability stability;
} floquet;

/* An `autonomous` orbit has the multiplier 1 along itself, which does not count in the verdict. Nor
 * does a distance from the unit circle that is within a multiplier's error. */
floquet floquet_of(scope *s, const shooting *sh, bool autonomous);

#endif
