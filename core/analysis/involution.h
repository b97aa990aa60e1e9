/* The search for a permutation of the stages that is its own inverse. */
#ifndef GLINT_ANALYSIS_INVOLUTION_H
#define GLINT_ANALYSIS_INVOLUTION_H

#include "analysis/tolerance.h"
#include "tableau/matrix.h"

/* Finds a P with left[k] = P right[k] P for each of the square matrices. The verdict is UNDECIDED
 * if the search is too long. `partner` receives where P sends each index. If there is no P, it is
 * one that nearly fits, or else the reversal, so that a residual can show how far off that is. */
verdict find_involution(scope *s, size_t count, const matrix *left, const matrix *right,
                        size_t *partner);

matrix permutation_matrix(scope *s, size_t n, const size_t *partner);

#endif
