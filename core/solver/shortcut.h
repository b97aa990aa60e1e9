/* Shortens a slow fixed-point iteration on one stage of a very small problem. With B = h a J, a
 * sweep multiplies the error by B. Stretching its move by (I + B)(I + B^2) makes that B^4, with no
 * factorisation. Only the guess improves: plain sweeps still finish the solve. */
#ifndef GLINT_SOLVER_SHORTCUT_H
#define GLINT_SOLVER_SHORTCUT_H

#include "base/kernel.h"

#include <glint/solver.h>

enum { LARGEST_SHORTCUT = 4 };

typedef double small_vector __attribute__((vector_size(8 * LARGEST_SHORTCUT)));

typedef struct small_matrix {
    small_vector columns[LARGEST_SHORTCUT];
} small_matrix;

/* *sum += m x, in two chains of additions. The entries of x are `stride` apart. */
SPECIALISED void add_product(small_vector *sum, const small_matrix *m, const double *x,
                             size_t stride, size_t dim)
{
    small_vector sums[2] = {*sum};
    UNROLL
    for (size_t k = 0; k < dim; k++)
        sums[k % 2] += m->columns[k] * x[k * stride];
    *sum = sums[0] + sums[1];
}

/* Finds B + B^2 + B^3. Returns false if there is no Jacobian here, or the series would not help. */
SPECIALISED bool find_stretch(const glint_system *system, const glint_block *block,
                              const double *values, size_t dim, small_matrix *stretch)
{
    double J[LARGEST_SHORTCUT * LARGEST_SHORTCUT] = {0}, size = 0;
    if (system->problem->jacobian(system->instance, block->times[0], values, J))
        return false;
    const double diagonal = block->matrix[0] * block->weights[0];
    small_matrix first = {0}, second = {0}, scaled = {0};
    UNROLL
    for (size_t k = 0; k < dim; k++) {
        UNROLL
        for (size_t i = 0; i < dim; i++)
            first.columns[k][i] = J[i * dim + k];
        first.columns[k] *= diagonal;
        scaled.columns[k] = diagonal * first.columns[k];
    }
    UNROLL
    for (size_t k = 0; k < dim; k++) {
        add_product(&second.columns[k], &scaled, J + k, dim, dim);
        size += fabs(second.columns[k][k]);
        stretch->columns[k] = first.columns[k] + second.columns[k];
        second.columns[k] *= diagonal;
    }
    UNROLL
    for (size_t k = 0; k < dim; k++)
        add_product(&stretch->columns[k], &second, J + k, dim, dim);
    /* Every entry of J reaches the diagonal of B^2, so this is false if one is not finite. */
    return size < 1;
}

SPECIALISED void stretch_move(const small_matrix *stretch, const double *before, double *values,
                              size_t dim)
{
    double move[LARGEST_SHORTCUT];
    small_vector sum = {0};
    UNROLL
    for (size_t k = 0; k < dim; k++) {
        move[k] = values[k] - before[k];
        sum[k] = values[k];
    }
    add_product(&sum, stretch, move, 1, dim);
    UNROLL
    for (size_t k = 0; k < dim; k++)
        values[k] = sum[k];
}

#endif
