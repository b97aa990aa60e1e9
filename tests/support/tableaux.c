#include "support/tableaux.h"

#include "base/text.h"
#include "tableau/least_squares.h"

/* y(1) = sum of a_j y(-j), plus b y'(1), for y = t^k up to the number of steps. */
tableau bdf_tableau(scope *s, size_t steps)
{
    const matrix powers = matrix_new(s, steps + 1, steps + 1);
    for (size_t k = 0; k <= steps; k++) {
        for (size_t j = 0; j < steps; j++)
            AT(powers, j, k) = real_power(real_of(-(double)j), k);
        AT(powers, steps, k) = real_of((double)k);
    }
    const matrix formula = least_squares_left(s, powers, matrix_ones(s, 1, steps + 1));
    const tableau t = {matrix_column(s, formula, steps), matrix_part(s, formula, 0, 0, 1, steps),
                       matrix_new(s, steps, 1), matrix_new(s, steps, steps)};
    matrix_place(t.B, 0, 0, t.A);
    matrix_place(t.V, 0, 0, t.U);
    matrix_place(t.V, 1, 0, matrix_identity(s, steps - 1));
    return t;
}

static matrix rounded_matrix(scope *s, matrix m, int digits)
{
    const matrix result = matrix_new(s, m.rows, m.columns);
    for (size_t k = 0; k < m.rows * m.columns; k++) {
        const real size =
            real_from_decimal(text_of(s, "%.*e", digits - 1, real_size(m.entries[k])));
        result.entries[k] = real_to_double(m.entries[k]) < 0 ? real_neg(size) : size;
    }
    return result;
}

tableau rounded_tableau(scope *s, const tableau *t, int digits)
{
    return (tableau){rounded_matrix(s, t->A, digits), rounded_matrix(s, t->U, digits),
                     rounded_matrix(s, t->B, digits), rounded_matrix(s, t->V, digits)};
}
