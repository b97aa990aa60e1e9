/* The eigenvalues of V, other than 1, that lie on the unit circle. The components that belong to
 * them neither grow nor fade at h = 0, so they stay in the values and the slopes. */
#ifndef GLINT_STEP_PARASITES_H
#define GLINT_STEP_PARASITES_H

#include "base/limits.h"
#include "tableau/scheme.h"

typedef struct parasites {
    size_t degree;
    double polynomial[MAX_VALUES + 1]; /* the product of 1 - root z, over the distinct ones */
    double least_distance;             /* from 1; it is 2 if there are none */
} parasites;

parasites find_parasites(scope *s, const scheme *c);

#endif
