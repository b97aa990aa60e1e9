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
    matrix G, D; /* D as a row */
} symplecticity;

symplecticity find_symplecticity(scope *s, const tableau *step, const consistency *c);

#endif
