/* The relative change of a sweep: the largest move of a stage value, as a fraction of that value's
 * own terms. It is infinite if a move is not finite. */
#ifndef GLINT_SOLVER_CHANGE_H
#define GLINT_SOLVER_CHANGE_H

#include "base/kernel.h"

#include <glint/solver.h>

/* The total is NaN if a move is, which the comparisons would miss. */
typedef struct vector_change {
    vector largest, total;
} vector_change;

SPECIALISED void vector_change_add(vector_change *change, vector base, vector offset, vector before,
                                   vector after)
{
    const vector size = vector_abs(base) + vector_abs(offset) + vector_abs(after) + DBL_MIN;
    const vector relative = vector_abs(after - before) / size;
    change->largest = vector_select(relative > change->largest, relative, change->largest);
    change->total += relative;
}

SPECIALISED double change_in_lane(const vector_change *change, size_t lane)
{
    return isnan(change->total[lane]) ? (double)INFINITY : change->largest[lane];
}

SPECIALISED double largest_change(const vector_change *change)
{
    double largest = 0;
    for (size_t lane = 0; lane < VECTOR_WIDTH; lane++)
        largest = MAXIMUM(largest, change->largest[lane]);
    return isnan(vector_sum(change->total)) ? (double)INFINITY : largest;
}

SPECIALISED double measure_change(const glint_block *block, size_t dim, const double *before,
                                  const double *after)
{
    vector_change change = {0};
    const double *base = block->base, *offsets = block->offsets;
    for (size_t i = 0; i < block->stages; i++, offsets += dim, before += dim, after += dim) {
        size_t k = 0;
        for (; k + VECTOR_WIDTH <= dim; k += VECTOR_WIDTH)
            vector_change_add(&change, VECTOR_AT(base + k), VECTOR_AT(offsets + k),
                              VECTOR_AT(before + k), VECTOR_AT(after + k));
        if (k < dim)
            vector_change_add(
                &change, vector_gather(base, 1, k, dim - 1), vector_gather(offsets, 1, k, dim - 1),
                vector_gather(before, 1, k, dim - 1), vector_gather(after, 1, k, dim - 1));
    }
    return largest_change(&change);
}

#endif
