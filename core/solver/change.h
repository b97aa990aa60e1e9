/* glint_stage_change, in vectors. */
#ifndef GLINT_SOLVER_CHANGE_H
#define GLINT_SOLVER_CHANGE_H

#include "base/kernel.h"

#include <glint/solver.h>

SPECIALISED vector vector_larger(vector a, vector b)
{
    return vector_select(a > b, a, b);
}

/* The total is NaN if a move is, which the comparisons would miss. */
typedef struct vector_change {
    vector absolute, relative, size, total;
} vector_change;

SPECIALISED void vector_change_add(vector_change *change, vector base, vector before, vector after)
{
    const vector move = vector_abs(after - before);
    const vector size = vector_abs(base) + vector_abs(after) + DBL_MIN;
    change->absolute = vector_larger(move, change->absolute);
    change->relative = vector_larger(move / size, change->relative);
    change->size = vector_larger(size, change->size);
    change->total += move;
}

SPECIALISED glint_change join_changes(glint_change change, const vector_change *lanes)
{
    for (size_t lane = 0; lane < VECTOR_WIDTH; lane++) {
        change.absolute = MAXIMUM(change.absolute, lanes->absolute[lane]);
        change.relative = MAXIMUM(change.relative, lanes->relative[lane]);
        change.size = MAXIMUM(change.size, lanes->size[lane]);
    }
    if (isnan(vector_sum(lanes->total)))
        change.absolute = INFINITY;
    return change;
}

SPECIALISED glint_change measure_change(const glint_block *block, size_t dim, const double *before,
                                        const double *after)
{
    glint_change change = {0, 0, 0};
    vector_change lanes = {0};
    for (size_t i = 0; i < block->stages; i++, before += dim, after += dim) {
        size_t k = 0;
        for (; k + VECTOR_WIDTH <= dim; k += VECTOR_WIDTH)
            vector_change_add(&lanes, VECTOR_AT(block->base + k), VECTOR_AT(before + k),
                              VECTOR_AT(after + k));
        for (; k < dim; k++)
            glint_change_add(&change, block->base[k], before[k], after[k]);
    }
    return join_changes(change, &lanes);
}

#endif
