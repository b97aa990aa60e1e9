/* The assumptions are tested on Legendre polynomials, not on powers: a Gauss rule of order 16
 * misses the integral of c^16 by only 4e-10, but that of the polynomial P_16 by about 0.3. */
#include "analysis/simplifying.h"

#include "analysis/rounding.h"
#include "analysis/tolerance.h"

enum { HIGHEST_DEGREE = 64 };

/* Column k is P_k(2 c - 1). */
static matrix legendre_values(scope *s, matrix c, size_t degrees)
{
    const matrix P = matrix_ones(s, c.rows, degrees);
    for (size_t i = 0; i < c.rows; i++) {
        const real x = real_sub(real_add(c.entries[i], c.entries[i]), real_of(1));
        AT(P, i, 1) = x;
        for (size_t k = 2; k < degrees; k++) {
            const real first = real_mul(real_of(2 * (double)k - 1), real_mul(x, AT(P, i, k - 1)));
            const real second = real_mul(real_of((double)k - 1), AT(P, i, k - 2));
            AT(P, i, k) = real_div(real_sub(first, second), real_of((double)k));
        }
    }
    return P;
}

/* The integrals of P_k(2 x - 1) from 0 to each c. */
static matrix integrals(scope *s, matrix c, matrix P, size_t k)
{
    if (k == 0)
        return c;
    return matrix_scaled(
        s, real_div(real_of(1), real_of(4 * (double)k + 2)),
        matrix_difference(s, matrix_column(s, P, k + 1), matrix_column(s, P, k - 1)));
}

typedef enum assumption { ASSUME_B, ASSUME_C, ASSUME_D } assumption;

static double residual_at(scope *s, assumption which, const tableau *t, matrix c, matrix P,
                          size_t k)
{
    const matrix values = matrix_column(s, P, k), partial = integrals(s, c, P, k);
    const matrix whole = k ? matrix_new(s, c.rows, 1) : matrix_ones(s, c.rows, 1);
    if (which == ASSUME_B)
        return matrix_distance(matrix_product(s, t->B, values), whole);
    if (which == ASSUME_C)
        return matrix_distance(matrix_product(s, t->A, values), partial);
    const matrix rest = matrix_difference(s, whole, partial);
    double residual = 0;
    const matrix weighted = matrix_new(s, 1, c.rows);
    for (size_t i = 0; i < c.rows; i++)
        weighted.entries[i] = real_mul(t->B.entries[i], values.entries[i]);
    const matrix left = matrix_product(s, weighted, t->A);
    for (size_t j = 0; j < c.rows; j++) {
        const real right = real_mul(t->B.entries[j], rest.entries[j]);
        residual = fmax(residual, real_size(real_sub(left.entries[j], right)));
    }
    return residual;
}

static bool is_identity(const tableau *t)
{
    return !tableau_present(t) || t->A.rows == 0;
}

/* The slope of P_k is below (k + 1)^2. */
static double tolerance_at(const rounding *digits, size_t stages, size_t k)
{
    const double effect = digits->largest_error * (double)(stages * (k + 1) * (k + 1));
    return digits->floor + effect;
}

simplifying check_simplifying(scope *s, const glm *m)
{
    const tableau *t = &m->step;
    if (t->V.rows != 1 || !is_identity(&m->start) || !is_identity(&m->finish) ||
        matrix_distance(t->U, matrix_ones(s, t->U.rows, 1)) > TOLERANCE)
        return (simplifying){0};
    scope *work = scope_child(s);
    const size_t most = MINIMUM(2 * t->A.rows, HIGHEST_DEGREE);
    const matrix c = matrix_row_sums(work, t->A), P = legendre_values(work, c, most + 2);
    const rounding digits = find_rounding(work, m);
    simplifying result = {0};
    int reach[3] = {0};
    for (assumption which = ASSUME_B; which <= ASSUME_D; which++)
        for (size_t k = 0; k < (which == ASSUME_B ? most : (size_t)reach[ASSUME_B]); k++) {
            const double residual = residual_at(work, which, t, c, P, k);
            if (residual > tolerance_at(&digits, c.rows, k))
                break;
            result.residual = fmax(result.residual, residual);
            reach[which]++;
        }
    const int by_stages = MINIMUM(reach[ASSUME_C] + reach[ASSUME_D] + 1, 2 * reach[ASSUME_C] + 2);
    result.quadrature_order =
        reach[ASSUME_B] == HIGHEST_DEGREE ? 2 * (int)t->A.rows : reach[ASSUME_B];
    result.stage_order = reach[ASSUME_C];
    result.proven_order = MINIMUM(reach[ASSUME_B], by_stages);
    /* With few digits a true failure could have passed, so the trees must decide. */
    if (tolerance_at(&digits, c.rows, most) > 1e-2)
        result.proven_order = result.stage_order = 0;
    result.quadrature_error = real_div(real_of(-1), real_of(reach[ASSUME_B] + 1));
    for (size_t i = 0; i < c.rows; i++) {
        const real power = real_power(c.entries[i], (size_t)reach[ASSUME_B]);
        real_accumulate(&result.quadrature_error, &t->B.entries[i], &power);
    }
    scope_close(work);
    return result;
}
