/* Matrices of 256-bit reals. Operations return new matrices in the given scope. */
#ifndef GLINT_TABLEAU_MATRIX_H
#define GLINT_TABLEAU_MATRIX_H

#include "algebra/real.h"
#include "base/scope.h"

typedef struct matrix {
    size_t rows, columns;
    real *entries; /* row by row; NULL in a matrix that is absent */
} matrix;

#define AT(m, row, column) ((m).entries[(row) * (m).columns + (column)])

matrix matrix_new(scope *s, size_t rows, size_t columns);
matrix matrix_ones(scope *s, size_t rows, size_t columns);
matrix matrix_identity(scope *s, size_t n);

/* A diagonal matrix with the entries of a row or a column. */
matrix matrix_diagonal(scope *s, matrix entries);

matrix matrix_part(scope *s, matrix m, size_t row, size_t column, size_t rows, size_t columns);
matrix matrix_copy(scope *s, matrix m);
matrix matrix_row(scope *s, matrix m, size_t row);
matrix matrix_column(scope *s, matrix m, size_t column);
void matrix_place(matrix whole, size_t row, size_t column, matrix part);
matrix matrix_above(scope *s, matrix top, matrix bottom);
matrix matrix_beside(scope *s, matrix left, matrix right);
matrix matrix_blocks(scope *s, matrix a, matrix b); /* on the diagonal */
matrix matrix_transposed(scope *s, matrix m);

matrix matrix_sum(scope *s, matrix a, matrix b);
matrix matrix_difference(scope *s, matrix a, matrix b);
matrix matrix_scaled(scope *s, real factor, matrix m);
matrix matrix_product(scope *s, matrix a, matrix b);
matrix matrix_product3(scope *s, matrix a, matrix b, matrix c);
matrix matrix_row_sums(scope *s, matrix m);
real matrix_trace(matrix m);

/* m + shift I */
matrix matrix_shifted(scope *s, matrix m, real shift);

/* y += m x, for arrays. */
void matrix_apply(matrix m, const real *x, real *y);

/* The largest entry's size, and that of a - b. Infinite if one is not a number. */
double matrix_size(matrix m);
double matrix_distance(matrix a, matrix b);

double *matrix_rounded(scope *s, matrix m);

#endif
