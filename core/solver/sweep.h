/* What the two fixed-point kernels share.
 *
 * A sweep evaluates f at the stage values, and forms new ones. If they are the same, the equations
 * hold exactly, and nothing is spent on confirming that. This is how nearly every solve ends, so
 * the fast loops only watch the sum of the moves, and leave a sum that stops falling to `settle`.
 */
#ifndef GLINT_SOLVER_SWEEP_H
#define GLINT_SOLVER_SWEEP_H

#include "base/kernel.h"
#include "solver/state.h"

/* Components k onward of a stage's value, as glint_stage_values would give them. */
SPECIALISED vector stage_vector(const glint_block *block, size_t dim, size_t stages, size_t i,
                                size_t k)
{
    vector sum = VECTOR_AT(block->offsets + i * dim + k);
    if (stages == 1)
        sum += block->matrix[0] * block->weights[0] * VECTOR_AT(block->slopes + k);
    else
        for (size_t j = 0; j < stages; j++)
            sum += block->matrix[i * stages + j] *
                   (block->weights[j] * VECTOR_AT(block->slopes + j * dim + k));
    return VECTOR_AT(block->base + k) + sum;
}

/* Judges the sweeps of an iteration that has stopped falling fast. Mostly it is only going round
 * among neighbouring doubles, which the first one shows. */
SPECIALISED glint_verdict judge_stalled(glint_progress *progress, glint_change change)
{
    const bool rounding = progress->sweeps == 0 && change.relative <= 2 * DBL_EPSILON;
    return rounding && change.absolute <= DBL_MAX ? GLINT_CONVERGED : glint_judge(progress, change);
}

#endif
