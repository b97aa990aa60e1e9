#include "tableau/matrix.h"

static size_t entry_count(matrix m)
{
    return m.rows * m.columns;
}

matrix matrix_new(scope *s, size_t rows, size_t columns)
{
    return (matrix){rows, columns, NEW(s, real, rows * columns)};
}

matrix matrix_ones(scope *s, size_t rows, size_t columns)
{
    const matrix m = matrix_new(s, rows, columns);
    for (size_t i = 0; i < entry_count(m); i++)
        m.entries[i] = real_of(1);
    return m;
}

matrix matrix_identity(scope *s, size_t n)
{
    return matrix_diagonal(s, matrix_ones(s, n, 1));
}

matrix matrix_diagonal(scope *s, matrix entries)
{
    const matrix m = matrix_new(s, entry_count(entries), entry_count(entries));
    for (size_t i = 0; i < m.rows; i++)
        AT(m, i, i) = entries.entries[i];
    return m;
}

matrix matrix_part(scope *s, matrix m, size_t row, size_t column, size_t rows, size_t columns)
{
    const matrix part = matrix_new(s, rows, columns);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            AT(part, i, j) = AT(m, row + i, column + j);
    return part;
}

matrix matrix_copy(scope *s, matrix m)
{
    return matrix_part(s, m, 0, 0, m.rows, m.columns);
}

matrix matrix_row(scope *s, matrix m, size_t row)
{
    return matrix_part(s, m, row, 0, 1, m.columns);
}

matrix matrix_column(scope *s, matrix m, size_t column)
{
    return matrix_part(s, m, 0, column, m.rows, 1);
}

void matrix_place(matrix whole, size_t row, size_t column, matrix part)
{
    for (size_t i = 0; i < part.rows; i++)
        for (size_t j = 0; j < part.columns; j++)
            AT(whole, row + i, column + j) = AT(part, i, j);
}

matrix matrix_above(scope *s, matrix top, matrix bottom)
{
    const matrix m = matrix_new(s, top.rows + bottom.rows, top.columns);
    matrix_place(m, 0, 0, top);
    matrix_place(m, top.rows, 0, bottom);
    return m;
}

matrix matrix_beside(scope *s, matrix left, matrix right)
{
    const matrix m = matrix_new(s, left.rows, left.columns + right.columns);
    matrix_place(m, 0, 0, left);
    matrix_place(m, 0, left.columns, right);
    return m;
}

matrix matrix_blocks(scope *s, matrix a, matrix b)
{
    const matrix both = matrix_new(s, a.rows + b.rows, a.columns + b.columns);
    matrix_place(both, 0, 0, a);
    matrix_place(both, a.rows, a.columns, b);
    return both;
}

matrix matrix_transposed(scope *s, matrix m)
{
    const matrix transpose = matrix_new(s, m.columns, m.rows);
    for (size_t i = 0; i < m.rows; i++)
        for (size_t j = 0; j < m.columns; j++)
            AT(transpose, j, i) = AT(m, i, j);
    return transpose;
}

static matrix plus_multiple(matrix sum, real factor, matrix m)
{
    for (size_t i = 0; i < entry_count(m); i++)
        real_accumulate(&sum.entries[i], &factor, &m.entries[i]);
    return sum;
}

matrix matrix_sum(scope *s, matrix a, matrix b)
{
    return plus_multiple(matrix_copy(s, a), real_of(1), b);
}

matrix matrix_difference(scope *s, matrix a, matrix b)
{
    return plus_multiple(matrix_copy(s, a), real_of(-1), b);
}

matrix matrix_scaled(scope *s, real factor, matrix m)
{
    return plus_multiple(matrix_new(s, m.rows, m.columns), factor, m);
}

matrix matrix_product(scope *s, matrix a, matrix b)
{
    const matrix product = matrix_new(s, a.rows, b.columns);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t k = 0; k < a.columns; k++)
            if (!real_is_zero(AT(a, i, k)))
                for (size_t j = 0; j < b.columns; j++)
                    real_accumulate(&AT(product, i, j), &AT(a, i, k), &AT(b, k, j));
    return product;
}

matrix matrix_product3(scope *s, matrix a, matrix b, matrix c)
{
    return matrix_product(s, a, matrix_product(s, b, c));
}

matrix matrix_row_sums(scope *s, matrix m)
{
    return matrix_product(s, m, matrix_ones(s, m.columns, 1));
}

real matrix_trace(matrix m)
{
    real trace = real_of(0);
    for (size_t i = 0; i < m.rows; i++)
        trace = real_add(trace, AT(m, i, i));
    return trace;
}

matrix matrix_shifted(scope *s, matrix m, real shift)
{
    const matrix shifted = matrix_copy(s, m);
    for (size_t i = 0; i < m.rows; i++)
        AT(shifted, i, i) = real_add(AT(m, i, i), shift);
    return shifted;
}

void matrix_apply(matrix m, const real *x, real *y)
{
    for (size_t i = 0; i < m.rows; i++)
        for (size_t j = 0; j < m.columns; j++)
            real_accumulate(&y[i], &AT(m, i, j), &x[j]);
}

static double larger(double size, real x)
{
    return real_is_zero(x) ? size : real_is_finite(x) ? fmax(size, real_size(x)) : INFINITY;
}

double matrix_size(matrix m)
{
    double size = 0;
    for (size_t i = 0; i < entry_count(m); i++)
        size = larger(size, m.entries[i]);
    return size;
}

double matrix_distance(matrix a, matrix b)
{
    double size = 0;
    for (size_t i = 0; i < entry_count(a); i++)
        size = larger(size, real_sub(a.entries[i], b.entries[i]));
    return size;
}

double *matrix_rounded(scope *s, matrix m)
{
    double *rounded = NEW(s, double, entry_count(m));
    for (size_t i = 0; i < entry_count(m); i++)
        rounded[i] = real_to_double(m.entries[i]);
    return rounded;
}
