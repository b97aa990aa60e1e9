/* The real and canonical forms (sections 3.5 and 3.6 of the paper), and parasitism (4.2). */
#ifndef GLINT_ANALYSIS_CANONICAL_H
#define GLINT_ANALYSIS_CANONICAL_H

#include "analysis/spectrum.h"
#include "tableau/tableau.h"

typedef struct growth_parameter {
    real root_re, root_im; /* the eigenvalue of V */
    real re, im;           /* its component behaves as a solution of z' = (re + i im) f'(y) z */
} growth_parameter;

typedef struct canonical {
    /* The old values are `basis` times the new. The first column is u. In the real form V is 1, -1
     * or a rotation on each eigenspace, and L, if there is one, is diagonal. */
    matrix basis, L;
    tableau real_form;
    /* The complex form, in which those rotations are diagonal. */
    tableau re, im;

    finding parasitism_free;
    size_t growth_count;
    growth_parameter *growth;
} canonical;

/* For a consistent, zero-stable method. L may be absent. */
canonical find_canonical(scope *s, const tableau *step, const spectrum *roots, matrix u, matrix L);

#endif
