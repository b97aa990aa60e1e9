/* 77 digits can afford the normal equations, and a ridge far below any coefficient's accuracy
 * stands in for a decision about rank. */
#include "tableau/least_squares.h"

static const double RIDGE = 1e-42, NOISE = 1e-32;

/* The lower triangle of m m^T plus the ridge. */
static matrix gram(scope *s, matrix m)
{
    const matrix g = matrix_new(s, m.rows, m.rows);
    for (size_t i = 0; i < m.rows; i++)
        for (size_t j = 0; j <= i; j++)
            for (size_t k = 0; k < m.columns; k++)
                real_accumulate(&AT(g, i, j), &AT(m, i, k), &AT(m, j, k));
    const double size = matrix_size(g);
    return matrix_shifted(s, g, real_of(size > 1e-60 ? RIDGE * size : 1));
}

static void subtract_row(matrix m, size_t row, real factor, size_t other)
{
    factor = real_neg(factor);
    for (size_t j = 0; j < m.columns; j++)
        real_accumulate(&AT(m, row, j), &factor, &AT(m, other, j));
}

/* By L D L^T, which overwrites g. */
static matrix solve_definite(scope *s, matrix g, matrix b)
{
    const matrix x = matrix_copy(s, b);
    for (size_t k = 0; k < g.rows; k++)
        for (size_t i = k + 1; i < g.rows; i++) {
            const real multiplier = real_div(AT(g, i, k), AT(g, k, k)),
                       minus = real_neg(multiplier);
            for (size_t j = k + 1; j <= i; j++)
                real_accumulate(&AT(g, i, j), &minus, &AT(g, j, k));
            subtract_row(x, i, multiplier, k);
        }
    for (size_t k = g.rows; k-- > 0;) {
        for (size_t i = k + 1; i < g.rows; i++)
            subtract_row(x, k, AT(g, i, k), i);
        for (size_t j = 0; j < x.columns; j++)
            AT(x, k, j) = real_div(AT(x, k, j), AT(g, k, k));
    }
    return x;
}

matrix least_squares(scope *s, matrix a, matrix b)
{
    scope *work = scope_child(s);
    const matrix transpose = matrix_transposed(work, a);
    const matrix x =
        a.rows < a.columns
            ? matrix_product(s, transpose, solve_definite(work, gram(work, a), b))
            : solve_definite(s, gram(work, transpose), matrix_product(work, transpose, b));
    scope_close(work);
    return matrix_tidy(x);
}

matrix least_squares_left(scope *s, matrix a, matrix b)
{
    return matrix_transposed(s, least_squares(s, matrix_transposed(s, a), matrix_transposed(s, b)));
}

matrix matrix_inverse(scope *s, matrix m)
{
    const matrix identity = matrix_identity(s, m.rows), inverse = least_squares(s, m, identity);
    const bool regular = matrix_distance(matrix_product(s, m, inverse), identity) < 1e-20;
    return regular ? inverse : (matrix){0};
}

matrix matrix_tidy(matrix m)
{
    for (size_t i = 0; i < m.rows * m.columns; i++)
        if (real_size(m.entries[i]) < NOISE)
            m.entries[i] = real_of(0);
    return m;
}
