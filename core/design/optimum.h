/* The search for the member of a family that has the least error and meets the file's claims. */
#ifndef GLINT_DESIGN_OPTIMUM_H
#define GLINT_DESIGN_OPTIMUM_H

#include "analysis/analysis.h"
#include "design/landscape.h"

/* Its figures are those of the analysis, at the values as they will be written. */
typedef struct optimum {
    matrix x; /* absent if none was found */
    int order;
    double error_norm;
    double residual; /* the largest among the claims */
} optimum;

/* Without bounds. If the file claims no order, it is that of `given`, the analysis of the family's
 * own member. Refuses a family that cannot be searched. */
landscape landscape_of(scope *s, const method_file *family, const analysis *given,
                       const volatile sig_atomic_t *stop);

/* The file's own values if `seed` is NULL, and otherwise a point drawn from between the bounds or
 * from round those values. */
matrix starting_point(scope *s, const landscape *l, uint64_t *seed);

/* The local one that a start leads to. If there is none, the landscape's `trouble` says why. */
optimum optimum_from(scope *s, const landscape *l, matrix start);

/* Higher in order, or clearly lower in error. */
bool optimum_beats(const optimum *one, const optimum *other);

#endif
