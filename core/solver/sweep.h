/* What the two fixed-point kernels share.
 *
 * A sweep evaluates f at the stage values, and forms new ones. If they are the same, the equations
 * hold exactly, and nothing is spent on confirming that. This is how nearly every solve ends, so
 * the fast loops only watch the sum of the moves, and leave a sum that stops falling to `settle`.
 */
#ifndef GLINT_SOLVER_SWEEP_H
#define GLINT_SOLVER_SWEEP_H

#include "base/kernel.h"
#include "solver/judge.h"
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

/* The record of an iteration that has stopped falling fast. Start it at zero. */
typedef struct stall {
    double least; /* relative change */
    int sweeps, idle_sweeps;
} stall;

typedef enum finding { STILL_FALLING, ONLY_ROUNDING, NOT_FINITE, FOR_THE_JUDGE } finding;

/* Mostly such an iteration is only going round among neighbouring doubles, which the first sweep
 * shows. What a component's own rounding does not explain is left to the judge. Its sweeps are
 * dear, so a large change, which may only be swinging as it falls, is given time first. */
SPECIALISED finding examine_stall(stall *s, double change)
{
    enum { MOST_SWEEPS = 400, LONGEST_SWING = 12 };
    if (change <= (s->sweeps == 0 ? 2 * DBL_EPSILON : 0))
        return ONLY_ROUNDING;
    if (change > DBL_MAX)
        return NOT_FINITE;
    const bool lower = s->sweeps++ == 0 || change < 0.9 * s->least;
    s->least = lower ? change : s->least;
    s->idle_sweeps = lower ? 0 : s->idle_sweeps + 1;
    const int patience = change > 0x1p12 * DBL_EPSILON ? LONGEST_SWING : HAS_STALLED;
    if (s->idle_sweeps < patience && s->sweeps < MOST_SWEEPS)
        return STILL_FALLING;
    return change <= NOISE_MARGIN * DBL_EPSILON ? ONLY_ROUNDING : FOR_THE_JUDGE;
}

#endif
