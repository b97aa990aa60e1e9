#include "tableau/tableau.h"

#include "tableau/least_squares.h"

tableau tableau_without_stages(scope *s, matrix V)
{
    return (tableau){matrix_new(s, 0, 0), matrix_new(s, 0, V.columns), matrix_new(s, V.rows, 0), V};
}

tableau tableau_runge_kutta(scope *s, matrix A, matrix b)
{
    return (tableau){A, matrix_ones(s, A.rows, 1), b, matrix_ones(s, 1, 1)};
}

tableau tableau_composition(scope *s, matrix weights)
{
    const matrix A = matrix_diagonal(s, matrix_scaled(s, real_of(0.5), weights));
    for (size_t i = 0; i < A.rows; i++)
        for (size_t j = 0; j < i; j++)
            AT(A, i, j) = weights.entries[j];
    return tableau_runge_kutta(s, A, weights);
}

matrix with_both_signs(scope *s, matrix A)
{
    return matrix_blocks(s, A, matrix_scaled(s, real_of(-1), A));
}

void glm_set_triple(scope *s, glm *m, real C, const tableau *R)
{
    const matrix half = matrix_scaled(s, real_of(0.5), R->B);
    const matrix minus_half = matrix_scaled(s, real_of(-0.5), R->B);
    const matrix ones = matrix_above(s, R->U, R->U);
    const matrix first = matrix_column(s, matrix_identity(s, 2), 0);
    m->start = (tableau){with_both_signs(s, R->A), ones,
                         matrix_above(s, matrix_beside(s, half, minus_half),
                                      matrix_scaled(s, C, matrix_beside(s, half, half))),
                         first};

    /* The inverse of (A, b) is (A - 1 b, -b). */
    const matrix inverse_A = matrix_difference(s, R->A, matrix_product(s, R->U, R->B));
    const matrix signs = matrix_above(s, R->U, matrix_scaled(s, real_of(-1), R->U));
    m->finish = (tableau){with_both_signs(s, inverse_A),
                          matrix_beside(s, ones, matrix_scaled(s, real_div(real_of(1), C), signs)),
                          matrix_beside(s, minus_half, half), matrix_transposed(s, first)};
}

tableau tableau_in_basis(scope *s, const tableau *t, matrix before, matrix after)
{
    return (tableau){t->A, matrix_tidy(matrix_product(s, t->U, before)),
                     matrix_tidy(matrix_product(s, after, t->B)),
                     matrix_tidy(matrix_product3(s, after, t->V, before))};
}
