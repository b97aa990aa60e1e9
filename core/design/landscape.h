/* The defects of a family's members, as a function of the parameters. A point is a column of them.
 * Nothing here fails: where there is no member, the result is absent. */
#ifndef GLINT_DESIGN_LANDSCAPE_H
#define GLINT_DESIGN_LANDSCAPE_H

#include "design/conditions.h"

#include <signal.h>

typedef struct landscape {
    const method_file *family;
    demands wanted;
    matrix lower, upper;               /* may be infinite */
    const volatile sig_atomic_t *stop; /* once it is nonzero, there are no more members */
    glint_error *trouble;              /* gets the reason for the last absence */
} landscape;

defects landscape_at(scope *s, const landscape *l, matrix x, bool with_errors);

/* The Jacobians of the defects `here`, to about 15 digits. A held parameter's column is zero. */
defects landscape_slopes(scope *s, const landscape *l, matrix x, defects here, const bool *held);

/* Marks the parameters that their bounds leave no room. */
bool *landscape_held(scope *s, const landscape *l);

/* Moves a parameter within its bounds. Returns whether it had to. */
bool landscape_clamp(const landscape *l, matrix x, size_t k);

/* The 2-norm; infinite if the column is absent. */
double column_norm(matrix column);

/* A child that keeps to itself the warnings which each member would repeat. */
scope *scope_muted(scope *parent);

#endif
