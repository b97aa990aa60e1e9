/* Eigenvalues of small matrices, by LAPACK. Matrices are stored row by row. */
#ifndef GLINT_LINEAR_EIGEN_H
#define GLINT_LINEAR_EIGEN_H

#include "base/scope.h"

#include <complex.h>

/* Conjugate pairs are neighbours, with the positive imaginary part first. */
double complex *eigenvalues(scope *s, size_t n, const double *matrix);

/* Also finds how far each moves, to first order, for a change in the matrix of norm 1. */
double complex *conditioned_eigenvalues(scope *s, size_t n, const double *matrix,
                                        double *conditions);

/* Overwrites the matrix. `work` holds 3 n numbers. Returns false if an entry is not finite. */
bool complex_eigenvalues(size_t n, double complex *matrix, double complex *values,
                         double complex *work);

/* matrix = basis * D * inverse, all real. D has each real eigenvalue on its diagonal, and a block
 * [a b; -b a] for each pair a + ib, a - ib. */
typedef struct diagonal_form {
    double complex *values;
    double *basis, *inverse;
} diagonal_form;

/* Where no such basis is well conditioned, this is the form of a matrix nearby. */
diagonal_form diagonalise(scope *s, size_t n, const double *matrix);

/* matrix = unitary * triangle * unitary^H, with an upper triangle. */
typedef struct schur_form {
    double complex *unitary, *triangle;
} schur_form;

schur_form triangularise(scope *s, size_t n, const double *matrix);

#endif
