/* How a bundle's callbacks reach the batched ones of its members. */
#ifndef GLINT_PROBLEM_BUNDLE_CALLS_H
#define GLINT_PROBLEM_BUNDLE_CALLS_H

#include "problem/instance.h"

/* The `data` of a bundle's instance. */
typedef struct bundle {
    double times[MOST_ORBIT_LANES];
    glint_lanes lanes;
    glint_rhs_lanes *rhs_lanes, *variational_lanes;
    double *parameters; /* those of `lanes` */
    size_t parameter_count;
    const glint_instance *first;
    const partition *halves; /* of the first member */
} bundle;

typedef struct bundle_calls {
    glint_rhs *rhs;
    glint_half *force, *velocity;
    glint_kernel variationals[2];
} bundle_calls;

typedef const bundle_calls *bundle_calls_finder(void);
KERNEL_DECLARE(bundle_calls_finder, calls_in_lanes);

#endif
