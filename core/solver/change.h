/* glint_stage_change, in vectors. */
#ifndef GLINT_SOLVER_CHANGE_H
#define GLINT_SOLVER_CHANGE_H

#include "base/kernel.h"

#include <glint/solver.h>

SPECIALISED vector vector_larger(vector a, vector b)
{
    return vector_select(a > b, a, b);
}

SPECIALISED glint_change measure_change(const glint_block *block, size_t dim, const double *before,
                                        const double *after)
{
    glint_change change = {0, 0, 0};
    vector absolute = {0}, relative = {0}, largest = {0}, total = {0};
    for (size_t i = 0; i < block->stages; i++, before += dim, after += dim) {
        size_t k = 0;
        for (; k + VECTOR_WIDTH <= dim; k += VECTOR_WIDTH) {
            const vector move = vector_abs(VECTOR_AT(after + k) - VECTOR_AT(before + k));
            const vector size =
                vector_abs(VECTOR_AT(block->base + k)) + vector_abs(VECTOR_AT(after + k)) + DBL_MIN;
            absolute = vector_larger(move, absolute);
            relative = vector_larger(move / size, relative);
            largest = vector_larger(size, largest);
            total += move;
        }
        for (; k < dim; k++)
            glint_change_add(&change, block->base[k], before[k], after[k]);
    }
    for (size_t lane = 0; lane < VECTOR_WIDTH; lane++) {
        change.absolute = MAXIMUM(change.absolute, absolute[lane]);
        change.relative = MAXIMUM(change.relative, relative[lane]);
        change.size = MAXIMUM(change.size, largest[lane]);
    }
    if (isnan(vector_sum(total)))
        change.absolute = INFINITY;
    return change;
}

#endif
