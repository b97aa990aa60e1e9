/* G-symplecticity (section 4.4 of the paper): a regular symmetric G and a diagonal D such that
 *
 *     G = V^T G V,    D U = B^T G V,    D A + A^T D = B^T G B.
 *
 * G is scaled so that u^T G u = 1. */
#ifndef GLINT_ANALYSIS_SYMPLECTIC_H
#define GLINT_ANALYSIS_SYMPLECTIC_H

#include "analysis/consistency.h"

typedef struct symplecticity {
    finding finding;
    matrix G, D;     /* D as a row */
    tableau reduced; /* if present, the minimal form: it was judged, and G acts on its values */
} symplecticity;

/* Where redundant values stand in the way, the minimal form is judged. */
symplecticity find_minimal_symplecticity(scope *s, const glm *m, const consistency *c);

#endif
