#include "analysis/minimal.h"

#include "analysis/tolerance.h"

/* A basis of columns in reduced echelon form, which keeps fractions as fractions. The rows of
 * `coordinates` pick out the pivots. Both are square, with zeros past the dimension. */
typedef struct subspace {
    matrix basis, coordinates;
    size_t dimension;
} subspace;

/* Adds a column, unless it lies in the space already, to within the `slack`. */
static void widen(scope *s, subspace *space, matrix column, double slack)
{
    const matrix rest = matrix_difference(
        s, column, matrix_product(s, space->basis, matrix_product(s, space->coordinates, column)));
    size_t pivot = 0;
    for (size_t i = 1; i < rest.rows; i++)
        if (real_size(rest.entries[i]) > real_size(rest.entries[pivot]))
            pivot = i;
    if (space->dimension == rest.rows || real_size(rest.entries[pivot]) <= slack)
        return;
    const matrix unit = matrix_scaled(s, real_div(real_of(1), rest.entries[pivot]), rest);
    space->basis = matrix_difference(s, space->basis,
                                     matrix_product(s, unit, matrix_row(s, space->basis, pivot)));
    matrix_place(space->basis, 0, space->dimension, unit);
    AT(space->coordinates, space->dimension++, pivot) = real_of(1);
}

/* The method on the least space that holds the columns of B, and that V maps into itself. */
static tableau reached_part(scope *s, const tableau *t, double tolerance)
{
    const size_t r = t->V.rows;
    subspace space = {matrix_new(s, r, r), matrix_new(s, r, r), 0};
    for (size_t j = 0; j < t->B.columns; j++)
        widen(s, &space, matrix_column(s, t->B, j), tolerance * matrix_size(t->B));
    for (size_t j = 0; j < space.dimension; j++)
        widen(s, &space, matrix_product(s, t->V, matrix_column(s, space.basis, j)), tolerance);
    if (space.dimension == 0 || space.dimension == r)
        return *t;
    return tableau_in_basis(s, t, matrix_part(s, space.basis, 0, 0, r, space.dimension),
                            matrix_part(s, space.coordinates, 0, 0, space.dimension, r));
}

/* In the dual, what was seen is reached. */
static tableau dual(scope *s, tableau t)
{
    return (tableau){matrix_transposed(s, t.A), matrix_transposed(s, t.B),
                     matrix_transposed(s, t.U), matrix_transposed(s, t.V)};
}

tableau minimal_form_within(scope *s, const tableau *step, double tolerance)
{
    const tableau reached = dual(s, reached_part(s, step, tolerance));
    return dual(s, reached_part(s, &reached, tolerance));
}

tableau minimal_form(scope *s, const tableau *step)
{
    return minimal_form_within(s, step, TOLERANCE);
}
