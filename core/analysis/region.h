/* The stability region: the z for which M(z) has no eigenvalue outside the unit circle. */
#ifndef GLINT_ANALYSIS_REGION_H
#define GLINT_ANALYSIS_REGION_H

#include "analysis/spectrum.h"
#include "analysis/stability.h"

#define TOO_FEW_DIGITS "the digits are too few to say"

typedef struct stability_region {
    /* How far it reaches from 0, along i and along -1. These and the radius may be infinite.
     * Any figure is NaN if the digits cannot decide it. */
    double imaginary_interval, real_interval;
    double angle;              /* in degrees: it holds every z with |arg(-z)| below this */
    double radius_at_infinity; /* the limit of the spectral radius of M(z) */
    finding a_stable, l_stable;
} stability_region;

/* Growth that an error of `accuracy` in the coefficients could explain does not count. `order`
 * is 0 if it is not known. */
stability_region find_stability_region(scope *s, const tableau *step, const stability_matrix *M,
                                       const spectrum *roots, int order, double accuracy);

#endif
