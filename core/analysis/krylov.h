/* The matrices through which a method's stages see, and reach, its values. */
#ifndef GLINT_ANALYSIS_KRYLOV_H
#define GLINT_ANALYSIS_KRYLOV_H

#include "tableau/matrix.h"

/* U above U V above U V^2, and so on for as many powers as V has rows. */
static inline matrix krylov_rows(scope *s, matrix U, matrix V)
{
    const matrix all = matrix_new(s, U.rows * V.rows, V.rows);
    for (size_t k = 0; k < V.rows; k++, U = matrix_product(s, U, V))
        matrix_place(all, k * U.rows, 0, U);
    return all;
}

/* B beside V B beside V^2 B, and so on. */
static inline matrix krylov_columns(scope *s, matrix V, matrix B)
{
    return matrix_transposed(s, krylov_rows(s, matrix_transposed(s, B), matrix_transposed(s, V)));
}

#endif
