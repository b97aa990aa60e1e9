/* The transfer function N(z) = A + U (z I - V)^-1 B, which is the same in every basis, and the
 * criteria of sections 4.3 to 4.5 of the paper. Any two of them imply the third. */
#ifndef GLINT_ANALYSIS_TRANSFER_H
#define GLINT_ANALYSIS_TRANSFER_H

#include "analysis/consistency.h"
#include "analysis/rounding.h"

enum { MAX_TRANSFER_STAGES = 40 };

/* The sum of numerator[k] z^k, over det(z I - V). */
typedef struct transfer_function {
    size_t terms; /* 0 past the limit on stages */
    matrix *numerator;
    matrix denominator; /* a row */

    /* For a permutation P with P P = I, and D = diag(w B): */
    finding symmetric;    /* N(z) = -P N(1/z) P */
    finding g_symplectic; /* D N(z) = -N(1/z)^T D */
    finding hermitian;    /* P D N(z) = (P D N(z))^T */
} transfer_function;

transfer_function find_transfer_function(scope *s, const glm *m, const consistency *c,
                                         const rounding *digits);

#endif
