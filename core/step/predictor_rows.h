/* The predictor's work in each step. For the kernels alone. */
#ifndef GLINT_STEP_PREDICTOR_ROWS_H
#define GLINT_STEP_PREDICTOR_ROWS_H

#include "base/kernel.h"
#include "step/predictor.h"

/* Vectors whose sums run side by side, so that no addition waits for the last. */
enum { MOST_AT_ONCE = 8 };

/* The rule's sum over the history, on `count` vectors from k on. */
SPECIALISED void extrapolate(const predictor *p, size_t k, size_t count)
{
    double *const *rows = p->rows + p->newest;
    vector sum[MOST_AT_ONCE] = {0};
    for (const size_t *age = p->ages; age < p->ages + p->term_count; age++) {
        const double *weights = p->weights + *age * ORBIT_LANES + k % ORBIT_LANES,
                     *past = rows[*age] + k;
        UNROLL
        for (size_t i = 0; i < count; i++)
            sum[i] += VECTOR_AT(weights + i * VECTOR_WIDTH % ORBIT_LANES) *
                      VECTOR_AT(past + i * VECTOR_WIDTH);
    }
    UNROLL
    for (size_t i = 0; i < count; i++)
        VECTOR_AT(p->slopes + k + i * VECTOR_WIDTH) = sum[i];
}

/* The rule across stages, for `count` stages from i on, whose sums run side by side. */
SPECIALISED void extend_to_stages(const predictor *p, size_t dim, size_t i, size_t count)
{
    const size_t stages = p->stages;
    const double *share = p->weights + (size_t)DEEPEST_RULE * ORBIT_LANES,
                 *last = p->rows[p->newest], *weights = p->across + i * stages;
    double *slopes = p->slopes + i * dim;
    size_t k = 0;
    for (; k + SHORT_WIDTH <= dim; k += SHORT_WIDTH) {
        short_vector sums[GLINT_LANE_GROUP] = {0};
        for (size_t j = 0; j < stages; j++) {
            UNROLL
            for (size_t n = 0; n < count; n++)
                sums[n] += weights[n * stages + j] * SHORT_VECTOR_AT(last + j * dim + k);
        }
        UNROLL
        for (size_t n = 0; n < count; n++)
            SHORT_VECTOR_AT(slopes + n * dim + k) +=
                SHORT_VECTOR_AT(share + k % ORBIT_LANES) * sums[n];
    }
    for (; k < dim; k++) {
        double sums[GLINT_LANE_GROUP] = {0};
        for (size_t j = 0; j < stages; j++) {
            UNROLL
            for (size_t n = 0; n < count; n++)
                sums[n] += weights[n * stages + j] * last[j * dim + k];
        }
        UNROLL
        for (size_t n = 0; n < count; n++)
            slopes[n * dim + k] += share[k % ORBIT_LANES] * sums[n];
    }
}

__attribute__((noinline)) static void extend_across_stages(const predictor *p, size_t dim)
{
    size_t i = 0;
    for (; i + GLINT_LANE_GROUP <= p->stages; i += GLINT_LANE_GROUP)
        extend_to_stages(p, dim, i, GLINT_LANE_GROUP);
    for (; i + 2 <= p->stages; i += 2)
        extend_to_stages(p, dim, i, 2);
    if (i < p->stages)
        extend_to_stages(p, dim, i, 1);
}

SPECIALISED void predictor_guess(const predictor *p, size_t dim)
{
    size_t k = 0;
    for (const size_t run = (size_t)MOST_AT_ONCE * VECTOR_WIDTH; k + run <= p->width; k += run)
        extrapolate(p, k, MOST_AT_ONCE);
    for (const size_t run = (size_t)4 * VECTOR_WIDTH; k + run <= p->width; k += run)
        extrapolate(p, k, 4);
    for (; k < p->width; k += GLINT_LANE_GROUP)
        extrapolate(p, k, GLINT_LANE_GROUP / VECTOR_WIDTH);
    if (p->uses_across)
        extend_across_stages(p, dim);
}

SPECIALISED void predictor_remember(predictor *p)
{
    if (p->seen >= p->next_contest)
        predictor_hold_contest(p);
    p->seen++;
    p->newest = (p->newest ? p->newest : p->depth) - 1;
    double *newest = p->rows[p->newest];
    for (const double *slope = p->slopes, *end = slope + p->width; slope < end;
         slope += VECTOR_WIDTH, newest += VECTOR_WIDTH)
        VECTOR_AT(newest) = VECTOR_AT(slope);
}

#endif
