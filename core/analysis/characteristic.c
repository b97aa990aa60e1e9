#include "analysis/characteristic.h"

#include "base/limits.h"

/* Row k is the power series of trace(M(z)^k), for k from 1 to r. */
static matrix power_sums(scope *s, const tableau *t)
{
    const size_t length = t->A.rows + 1, r = t->V.rows;
    matrix *M = NEW(s, matrix, length), *power = NEW(s, matrix, length), reached = t->U;
    power[0] = M[0] = t->V;
    for (size_t n = 1; n < length; n++, reached = matrix_product(s, t->A, reached))
        power[n] = M[n] = matrix_product(s, t->B, reached);
    const matrix sums = matrix_new(s, r + 1, length);
    for (size_t k = 1; k <= r; k++)
        for (size_t n = length; n-- > 0;) {
            AT(sums, k, n) = matrix_trace(power[n]);
            power[n] = matrix_product(s, M[0], power[n]);
            for (size_t j = 1; j <= n && k < r; j++)
                power[n] = matrix_sum(s, power[n], matrix_product(s, M[j], power[n - j]));
        }
    return sums;
}

/* By Newton's identities. The degree in z is at most s, so the series may stop there. */
static matrix find_terms(scope *s, const tableau *t, const real *denominator)
{
    const size_t r = t->V.rows;
    scope *work = scope_child(s);
    const matrix sums = power_sums(work, t), terms = matrix_new(s, r + 1, sums.columns);
    for (size_t n = 0; n < terms.columns; n++) {
        AT(terms, r, n) = denominator[n];
        for (size_t k = 1; k <= r; k++) {
            real sum = real_of(0);
            for (size_t i = 1; i <= k; i++)
                for (size_t j = 0; j <= n; j++)
                    real_accumulate(&sum, &AT(sums, i, j), &AT(terms, r - k + i, n - j));
            AT(terms, r - k, n) = real_div(sum, real_of(-(double)k));
        }
    }
    scope_close(work);
    return terms;
}

typedef struct pair {
    real re, im;
} pair;

static pair times(pair a, pair b)
{
    return (pair){real_sub(real_mul(a.re, b.re), real_mul(a.im, b.im)),
                  real_add(real_mul(a.re, b.im), real_mul(a.im, b.re))};
}

static pair scaled(real factor, pair a)
{
    return (pair){real_mul(factor, a.re), real_mul(factor, a.im)};
}

static pair conjugate(pair a)
{
    return (pair){a.re, real_neg(a.im)};
}

/* The test of Schur and Cohn: with k = c[0] / conj(c[n]), the roots of c lie in the unit disc if
 * and only if |k| < 1 and those of (c - k c*) / w do, where c* is c reversed and conjugated. */
static bool passes_schur_cohn(const pair *coefficients, size_t degree, real radius)
{
    pair rows[2][MAX_VALUES + 1];
    real power = real_of(1);
    for (size_t j = 0; j <= degree; j++, power = real_mul(power, radius))
        rows[degree % 2][j] = scaled(power, coefficients[j]);
    for (size_t n = degree; n > 0; n--) {
        const pair *c = rows[n % 2];
        const real leading = times(c[n], conjugate(c[n])).re;
        const pair k = scaled(real_div(real_of(1), leading), times(c[0], c[n]));
        if (!(real_to_double(real_sub(times(k, conjugate(k)).re, real_of(1))) < 0))
            return false;
        for (size_t j = 1; j <= n && n > 1; j++) {
            const pair mirrored = times(k, conjugate(c[n - j]));
            rows[(n - 1) % 2][j - 1] =
                (pair){real_sub(c[j].re, mirrored.re), real_sub(c[j].im, mirrored.im)};
        }
    }
    return true;
}

bool roots_are_within(const characteristic *p, double complex z, double margin)
{
    const pair at = {real_of(creal(z)), real_of(cimag(z))};
    pair c[MAX_VALUES + 1] = {0};
    for (size_t j = 0; j < p->terms.rows; j++)
        for (size_t n = p->terms.columns; n-- > 0;) {
            c[j] = times(c[j], at);
            c[j].re = real_add(c[j].re, AT(p->terms, j, n));
        }
    return passes_schur_cohn(c, p->terms.rows - 1, real_add(real_of(1), real_of(margin)));
}

/* Newton's step from w = exp(z): minus the polynomial there, over its derivative by log(w). */
matrix principal_error(scope *s, const characteristic *p, size_t degree)
{
    const matrix error = matrix_new(s, 1, degree + 1), slope = matrix_new(s, 1, degree + 1);
    for (size_t n = 0; n <= degree; n++) {
        real sum = real_of(0);
        for (size_t j = 0; j < p->terms.rows; j++) {
            real of_exp = real_of(1); /* the coefficient of z^k in exp(j z) */
            for (size_t k = 0; k <= n; k++) {
                const real of_slope = real_mul(of_exp, real_of((double)j));
                if (n - k < p->terms.columns) {
                    real_accumulate(&sum, &of_exp, &AT(p->terms, j, n - k));
                    real_accumulate(&slope.entries[n], &of_slope, &AT(p->terms, j, n - k));
                }
                of_exp = real_div(of_slope, real_of((double)k + 1));
            }
        }
        for (size_t k = 0; k < n; k++)
            real_accumulate(&sum, &error.entries[k], &slope.entries[n - k]);
        error.entries[n] = real_neg(real_div(sum, slope.entries[0]));
    }
    return error;
}

/* The largest root of a column of coefficients. */
static double largest_root(matrix column, double negligible)
{
    const size_t degree = column.rows - 1;
    pair c[MAX_VALUES + 1] = {0};
    double low = 0, high = 0;
    for (size_t j = 0; j <= degree; j++) {
        const real ratio = real_div(column.entries[j], column.entries[degree]);
        if (real_size(ratio) > negligible) {
            c[j].re = ratio;
            high += real_size(ratio);
        }
    }
    for (int pass = 0; pass < 100 && high - low > 1e-16 * high; pass++) {
        const double middle = (low + high) / 2;
        *(passes_schur_cohn(c, degree, real_of(middle)) ? &high : &low) = middle;
    }
    return round(low * 1e14) / 1e14;
}

characteristic find_characteristic(scope *s, const tableau *step, const stability_matrix *M,
                                   double negligible)
{
    const size_t stages = step->A.rows, r = step->V.rows;
    if (!M->terms || r > MAX_VALUES || r * r * stages > 2000)
        return (characteristic){.radius_at_infinity = NAN};
    const matrix terms = find_terms(s, step, M->denominator);
    size_t degree = 0;
    for (size_t n = 1; n <= stages; n++)
        if (real_size(AT(terms, r, n)) > 1e-25 * real_size(AT(terms, r, degree)))
            degree = n;
    /* M is bounded unless some power of z outgrows the denominator. */
    const matrix higher = matrix_part(s, terms, 0, degree + 1, r + 1, stages - degree);
    if (matrix_size(higher) > negligible * real_size(AT(terms, r, degree)))
        return (characteristic){terms, INFINITY};
    return (characteristic){matrix_part(s, terms, 0, 0, r + 1, degree + 1),
                            largest_root(matrix_column(s, terms, degree), negligible)};
}
