/* The end of a step, which every kernel shares: the increment in `next` joins the values. */
#ifndef GLINT_STEP_COMMIT_H
#define GLINT_STEP_COMMIT_H

#include "base/kernel.h"
#include "step/plan.h"

/* 0 x is zero only if x is finite. */
SPECIALISED bool is_finite_after(const stepper *st, size_t dim, bool small)
{
    const double *y = st->rows + dim, *next = st->next;
    double total = 0;
    if (small) {
        UNROLL
        for (size_t k = 0; k < dim; k++)
            total += (y[k] + next[k]) * 0;
    } else {
#pragma omp simd reduction(+ : total)
        for (size_t k = 0; k < dim; k++)
            total += (y[k] + next[k]) * 0;
    }
    return total == 0;
}

/* Knuth's two-sum: the new value and its error add up to the old value and the increment exactly.
 */
SPECIALISED void add_exactly(double *value, double *error, double increment)
{
    const double sum = *value + increment, from_increment = sum - *value;
    *error = (*value - (sum - from_increment)) + (increment - from_increment);
    *value = sum;
}

SPECIALISED void commit(const stepper *st, size_t dim, bool small)
{
    double *restrict error = st->rows, *restrict y = st->rows + dim;
    const double *restrict next = st->next;
    if (small) {
        UNROLL
        for (size_t k = 0; k < dim; k++)
            add_exactly(&y[k], &error[k], next[k]);
        for (size_t j = 1; j < st->scheme->outputs; j++) {
            UNROLL
            for (size_t k = 0; k < dim; k++)
                y[j * dim + k] = next[j * dim + k];
        }
        return;
    }
#pragma omp simd
    for (size_t k = 0; k < dim; k++)
        add_exactly(&y[k], &error[k], next[k]);
#pragma omp simd
    for (size_t k = dim; k < st->scheme->outputs * dim; k++)
        y[k] = next[k];
}

/* Keeps the increment for the next step, and returns whether it differs too much from the last. */
SPECIALISED bool bends_sharply(stepper *st, size_t dim, bool small)
{
    double *const next = st->next, *const taken = st->taken;
    const double *limits = st->bend_limits;
    st->next = taken;
    st->taken = next;
    mask passed = {0};
    size_t k = 0;
    for (; !small && k + VECTOR_WIDTH <= dim; k += VECTOR_WIDTH)
        passed |= vector_abs(VECTOR_AT(next + k) - VECTOR_AT(taken + k)) > VECTOR_AT(limits + k);
    UNROLL
    for (; k < dim; k++)
        if (fabs(next[k] - taken[k]) > limits[k])
            return true;
    return !small && mask_any(passed);
}

/* Returns false, and changes no value, if the new state would not be finite. Trouble in another
 * value reaches the first one a step later, and in a bundle it stays in its lane. */
SPECIALISED bool end_step(stepper *st, size_t dim, bool small)
{
    if ((small || st->instance->lanes == 1) && !is_finite_after(st, dim, small))
        return false;
    commit(st, dim, small);
    if (st->bend_limits && bends_sharply(st, dim, small))
        st->paused = true;
    return true;
}

/* For a specialist: one step of the general kernel, which starts from nothing and has the judge. */
__attribute__((cold)) static inline step_result take_step_with_care(stepper *st)
{
    predictor *const unused = st->predictor;
    st->predictor = NULL;
    const step_result result = st->kernel(st, st->count + 1);
    st->predictor = unused;
    return result;
}

#endif
