/* Linear systems of any shape and rank, good to about 35 digits. */
#ifndef GLINT_TABLEAU_LEAST_SQUARES_H
#define GLINT_TABLEAU_LEAST_SQUARES_H

#include "tableau/matrix.h"

/* Of the x that bring a x closest to b, the smallest. The caller checks how close that is. */
matrix least_squares(scope *s, matrix a, matrix b);

/* The same for x a = b. */
matrix least_squares_left(scope *s, matrix a, matrix b);

/* Absent if the matrix is singular. */
matrix matrix_inverse(scope *s, matrix m);

/* Zeroes, in place, the entries that are only the noise of such solutions. */
matrix matrix_tidy(matrix m);

#endif
