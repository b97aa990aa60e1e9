/* What the theory says of a splitting method. */
#ifndef GLINT_ANALYSIS_SPLITTING_ANALYSIS_H
#define GLINT_ANALYSIS_SPLITTING_ANALYSIS_H

#include "analysis/rounding.h"
#include "tableau/splitting.h"

/* Residuals are relative to the exact solution's coefficients. */
typedef struct splitting_order {
    int order;
    bool at_least;   /* the search ended at its limit, not at a failure */
    int undecided;   /* so many of the last orders may hold or not: the digits are too few to say */
    double residual; /* the largest among the conditions that hold */
    double miss;     /* the largest among those of the next order */
} splitting_order;

typedef struct splitting_analysis {
    rounding rounding;
    finding consistent, symmetric;
    splitting_order quadratic, general; /* where T is quadratic in p, and for any T */
    double stable_interval;             /* of h w, on the oscillator q'' = -w^2 q */
} splitting_analysis;

finding splitting_consistency(scope *s, const splitting *m);
finding splitting_symmetry(scope *s, const splitting *m);

/* The order where T is quadratic in p. Stops once it has shown the order `enough`. */
splitting_order splitting_quadratic_order(scope *s, const splitting *m, int enough);

/* Half the trace of a step's matrix on that oscillator, at x = h w. Stable from -1 to 1. */
double splitting_half_trace(const double *drifts, const double *kicks, size_t kick_count, double x);

splitting_analysis analyse_splitting(scope *s, const splitting *m);

#endif
