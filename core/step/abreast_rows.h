/* Arithmetic on rows of stages, and the guess. For the kernels alone. */
#ifndef GLINT_STEP_ABREAST_ROWS_H
#define GLINT_STEP_ABREAST_ROWS_H

#include "base/kernel.h"
#include "step/abreast.h"

enum { PARTS = ABREAST / VECTOR_WIDTH, CHAINS = PARTS == 1 ? 4 : PARTS == 2 ? 2 : 1 };

#define PART(row, v) VECTOR_AT((row).of + (size_t)(v)*VECTOR_WIDTH)
#define EACH_ROW(i, count) _Pragma("GCC unroll 3") for (size_t i = 0; (i) < (count); (i)++)
#define EACH_PART(v)                                                                               \
    UNROLL                                                                                         \
    for (size_t v = 0; (v) < PARTS; (v)++)

/* A stage_row in registers. */
typedef struct row_value {
    vector part[PARTS];
} row_value;

SPECIALISED row_value row_load(const stage_row *row)
{
    row_value x;
    EACH_PART(v)
        x.part[v] = PART(*row, v);
    return x;
}

SPECIALISED row_value row_times(const stage_row *row, row_value x)
{
    EACH_PART(v)
        x.part[v] *= PART(*row, v);
    return x;
}

SPECIALISED row_value row_of(double number)
{
    row_value x;
    EACH_PART(v)
        x.part[v] = number - (vector){0};
    return x;
}

SPECIALISED double row_dot(const stage_row *row, row_value x)
{
    vector sum = PART(*row, 0) * x.part[0];
    UNROLL
    for (size_t v = 1; v < PARTS; v++)
        sum += PART(*row, v) * x.part[v];
    return vector_sum(sum);
}

/* Entry i ^ k in lane i, for k below the width. */
SPECIALISED vector exchange_lanes(vector x, size_t k)
{
#if VECTOR_WIDTH == 8
    if (k & 4)
        x = __builtin_shufflevector(x, x, 4, 5, 6, 7, 0, 1, 2, 3);
    if (k & 2)
        x = __builtin_shufflevector(x, x, 2, 3, 0, 1, 6, 7, 4, 5);
    if (k & 1)
        x = __builtin_shufflevector(x, x, 1, 0, 3, 2, 5, 4, 7, 6);
#elif VECTOR_WIDTH == 4
    if (k & 2)
        x = _mm256_permute2f128_pd(x, x, 1);
    if (k & 1)
        x = _mm256_permute_pd(x, 5);
#else
    if (k & 1)
        x = __builtin_shufflevector(x, x, 1, 0);
#endif
    return x;
}

/* start + a matrix times x, in several chains of additions, since each sweep waits for the last.
 * Its diagonals need fewer and quicker shuffles than its columns would. */
SPECIALISED row_value add_product(row_value start, const stage_row *diagonals, row_value x)
{
    row_value sums[CHAINS] = {start};
    UNROLL
    for (size_t n = 0; n < ABREAST; n++) {
        const size_t part = n % PARTS, lane = n / PARTS;
        EACH_PART(v) {
            const vector product = PART(diagonals[part * VECTOR_WIDTH + lane], v) *
                                   exchange_lanes(x.part[v ^ part], lane);
            if (n && n < CHAINS)
                sums[n].part[v] = product;
            else
                sums[n % CHAINS].part[v] += product;
        }
    }
    UNROLL
    for (size_t chains = CHAINS / 2; chains; chains /= 2)
        for (size_t i = 0; i < chains; i++)
            EACH_PART(v)
                sums[i].part[v] += sums[i + chains].part[v];
    return sums[0];
}

SPECIALISED void guess_slopes(const abreast *a, const abreast_orbit *o, size_t count)
{
    EACH_ROW(i, count) {
        const slope_history *past = &o->history[i];
        const row_value extended = add_product(row_of(-0.0), a->extension, row_load(&past->found));
        EACH_PART(v) {
            PART(o->extended[i], v) = extended.part[v];
            PART(o->slopes[i], v) = extended.part[v] + PART(past->likely_miss, v);
        }
    }
}

/* The next miss is the sum of the backward differences, as far as they keep falling. */
SPECIALISED void remember_slopes(const abreast_orbit *o, size_t count)
{
    EACH_ROW(i, count) {
        slope_history *past = &o->history[i];
        EACH_PART(v) {
            const vector found = PART(o->slopes[i], v);
            vector difference = found - PART(o->extended[i], v), likely = {0};
            mask falling = ~(mask){0};
            UNROLL
            for (size_t order = 0; order < MISS_DIFFERENCES; order++) {
                const vector higher = difference - PART(past->misses[order], v);
                PART(past->misses[order], v) = difference;
                falling &= vector_abs(higher) < vector_abs(difference);
                likely += vector_select(falling, difference, (vector){0});
                difference = higher;
            }
            PART(past->found, v) = found;
            PART(past->likely_miss, v) = likely;
        }
    }
}

#endif
