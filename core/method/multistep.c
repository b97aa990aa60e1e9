#include "method/multistep.h"

#include "base/limits.h"

static void check_rows(scope *s, matrix alpha, matrix beta)
{
    if (alpha.columns != beta.columns)
        refuse(s,
               "alpha has %zu entries and beta has %zu, but they must have one length; both go "
               "from the oldest to the newest, so an explicit method's beta ends with 0",
               alpha.columns, beta.columns);
    if (alpha.columns < 2 || alpha.columns > MAX_VALUES)
        refuse(s, "alpha and beta must have from 2 entries up to the limit of %d, not %zu",
               MAX_VALUES, alpha.columns);
    if (real_is_zero(alpha.entries[alpha.columns - 1]))
        refuse(s, "the last entry of alpha, which multiplies the newest y, must not be 0");
}

/* Value 0 is the last y, and value i is what the past contributes to the y that is i steps on. */
static tableau with_partial_sums(scope *s, matrix alpha, matrix beta)
{
    const size_t k = alpha.columns - 1;
    const tableau t = {matrix_part(s, beta, 0, k, 1, 1), matrix_new(s, 1, k + 1),
                       matrix_new(s, k + 1, 1), matrix_new(s, k + 1, k + 1)};
    t.U.entries[1] = AT(t.V, 0, 1) = real_of(1);
    t.B.entries[0] = beta.entries[k];
    for (size_t i = 1; i <= k; i++) {
        const real weight = real_neg(alpha.entries[k - i]);
        t.B.entries[i] = real_add(beta.entries[k - i], real_mul(weight, beta.entries[k]));
        AT(t.V, i, 1) = weight;
        if (i < k)
            AT(t.V, i, i + 1) = real_of(1);
    }
    return t;
}

tableau multistep_tableau(scope *s, matrix alpha, matrix beta)
{
    check_rows(s, alpha, beta);
    const size_t k = alpha.columns - 1;
    const real scale = real_div(real_of(1), alpha.entries[k]);
    alpha = matrix_scaled(s, scale, alpha);
    const tableau whole = with_partial_sums(s, alpha, matrix_scaled(s, scale, beta));
    const bool is_explicit = real_is_zero(beta.entries[k]);
    if (!is_explicit && !real_is_zero(beta.entries[0]))
        return whole;
    /* One value is spare: value 1 is itself a y, or else value k is a multiple of value 0. */
    const matrix kept = matrix_part(s, matrix_identity(s, k + 1), is_explicit, 0, k, k + 1),
                 restored = matrix_transposed(s, kept);
    if (!is_explicit)
        AT(restored, k, 0) = real_neg(alpha.entries[0]);
    return tableau_in_basis(s, &whole, restored, kept);
}
