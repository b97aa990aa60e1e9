#ifndef GLINT_ANALYSIS_TOLERANCE_H
#define GLINT_ANALYSIS_TOLERANCE_H

/* A condition holds if it is met this closely, or as closely as rounding.h says it can be. Long
 * decimals are often good to about 1e-9 only, while a change of 1e-6 in a coefficient must show. */
#define TOLERANCE 2e-8

typedef enum verdict { UNDECIDED, HOLDS, FAILS } verdict;

typedef struct finding {
    verdict verdict;
    double residual;    /* how closely the conditions are met; NaN if there is no candidate */
    const char *reason; /* why it does not hold, or is undecided */
} finding;

#endif
