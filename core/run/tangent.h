/* Tends the tangent vector of a variational problem. It is scaled by powers of two, which is exact,
 * and stays small, so that the orbit decides when an iteration has converged. */
#ifndef GLINT_RUN_TANGENT_H
#define GLINT_RUN_TANGENT_H

#include "step/integrator.h"

enum { TANGENT_INTERVAL = 8 }; /* steps between calls of tangent_tend */

typedef struct tangent {
    int64_t halvings; /* so far */
    int peak;         /* the vector's largest exponent since it was last started */
    bool has_parasites;
    size_t dim; /* of the vector, which starts the second half of each value */
    double *work;
    double baseline; /* the growth during the transient */
} tangent;

/* Scales the tangent of an initial state (y, d), in which d has length 1. */
tangent tangent_new(scope *s, const scheme *step, double *state, size_t dim);

/* Sets `changed` if it has changed the integrator's values. Returns NULL, or what went wrong. */
const char *tangent_tend(tangent *d, integrator *it, bool *changed);

/* The logarithm of the length that the state's tangent would have without the halvings. */
double tangent_growth(const tangent *d, const double *state);

#endif
