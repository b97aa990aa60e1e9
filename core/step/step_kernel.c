/* The step itself. Each stage, and the new first value, is y + (e + small terms), where e is the
 * rounding error that y has collected so far. */
#include "step/commit.h"
#include "step/predictor_rows.h"

#include <string.h>

/* out = base + (start + the terms), on `count` components from k on. A NULL row is left out. */
SPECIALISED void sum_scalars(combination c, const double *start, const double *base, double *out,
                             size_t k, size_t count)
{
    double sum[LARGEST_SMALL_DIMENSION];
    UNROLL
    for (size_t i = 0; i < count; i++)
        sum[i] = start ? start[k + i] : 0;
    for (const term *t = c.first; t < c.end; t++) {
        UNROLL
        for (size_t i = 0; i < count; i++)
            sum[i] += t->coefficient * t->row[k + i];
    }
    UNROLL
    for (size_t i = 0; i < count; i++)
        out[k + i] = base ? base[k + i] + sum[i] : sum[i];
}

/* The same on `count` vectors. */
SPECIALISED void sum_vectors(combination c, const double *start, const double *base, double *out,
                             size_t k, size_t count)
{
    vector sum[MOST_AT_ONCE] = {0};
    UNROLL
    for (size_t i = 0; i < count; i++)
        if (start)
            sum[i] = VECTOR_AT(start + k + i * VECTOR_WIDTH);
    for (const term *t = c.first; t < c.end; t++) {
        UNROLL
        for (size_t i = 0; i < count; i++)
            sum[i] += t->coefficient * VECTOR_AT(t->row + k + i * VECTOR_WIDTH);
    }
    UNROLL
    for (size_t i = 0; i < count; i++) {
        if (base)
            sum[i] += VECTOR_AT(base + k + i * VECTOR_WIDTH);
        VECTOR_AT(out + k + i * VECTOR_WIDTH) = sum[i];
    }
}

SPECIALISED void sum_terms(combination c, const double *start, const double *base, double *out,
                           size_t dim, bool small)
{
    if (small) {
        sum_scalars(c, start, base, out, 0, dim);
        return;
    }
    size_t k = 0;
    for (const size_t run = (size_t)MOST_AT_ONCE * VECTOR_WIDTH; k + run <= dim; k += run)
        sum_vectors(c, start, base, out, k, MOST_AT_ONCE);
    for (const size_t run = (size_t)4 * VECTOR_WIDTH; k + run <= dim; k += run)
        sum_vectors(c, start, base, out, k, 4);
    for (; k + VECTOR_WIDTH <= dim; k += VECTOR_WIDTH)
        sum_vectors(c, start, base, out, k, 1);
    for (; k < dim; k++)
        sum_scalars(c, start, base, out, k, 1);
}

SPECIALISED void guess_slopes(const stepper *st, size_t dim)
{
    if (st->predictor)
        predictor_guess(st->predictor, dim);
    else if (!st->steered)
        memset(st->slopes, 0, st->implicit_stages * dim * sizeof *st->slopes);
}

/* A guess can be wild after a sharp turn, so a failure earns one more try, from zero. */
__attribute__((cold)) static step_result solve_again(stepper *st, const glint_block *block,
                                                     glint_outcome outcome)
{
    if (outcome == GLINT_UNSOLVED) {
        memset(block->slopes, 0, block->stages * st->dim * sizeof *block->slopes);
        outcome = st->solver->solve(st->solver_state, block);
    }
    return outcome == GLINT_SOLVED     ? STEP_TAKEN
           : outcome == GLINT_UNSOLVED ? STEP_UNSOLVED
                                       : STEP_ABANDONED;
}

SPECIALISED step_result find_slopes(stepper *st, const planned_block *b, double t, size_t dim,
                                    bool small)
{
    const planned_stage *stage = b->stages;
    if (!b->implicit) {
        sum_terms(stage->known, st->rows, st->rows + dim, stage->sum, dim, small);
        b->times[0] = t + stage->abscissa * st->step;
        st->evaluations++;
        return st->system.problem->rhs(st->system.instance, b->times[0], stage->sum,
                                       b->block.slopes)
                   ? STEP_F_FAILED
                   : STEP_TAKEN;
    }
    for (size_t i = 0; i < b->block.stages; i++) {
        sum_terms(stage[i].known, st->rows, NULL, stage[i].sum, dim, small);
        b->times[i] = t + stage[i].abscissa * st->step;
    }
    const glint_outcome outcome = st->solver->solve(st->solver_state, &b->block);
    return outcome == GLINT_SOLVED ? STEP_TAKEN : solve_again(st, &b->block, outcome);
}

SPECIALISED step_result take_steps_of(stepper *st, int64_t target, size_t dim, bool small)
{
    for (st->paused = false; st->count < target && !st->paused; st->count++) {
        const double t = st->from + (double)st->count * st->step;
        guess_slopes(st, dim);
        for (const planned_block *b = st->blocks; b < st->blocks + st->block_count; b++) {
            const step_result result = find_slopes(st, b, t, dim, small);
            if (result != STEP_TAKEN) {
                st->failed_block = b;
                return result;
            }
        }
        sum_terms(st->outputs[0], st->rows, NULL, st->next, dim, small);
        for (size_t j = 1; j < st->scheme->outputs; j++)
            sum_terms(st->outputs[j], NULL, NULL, st->next + j * dim, dim, small);
        if (!end_step(st, dim, small))
            return STEP_NOT_FINITE;
        if (st->predictor)
            predictor_remember(st->predictor);
    }
    return STEP_TAKEN;
}

step_result KERNEL(take_steps)(stepper *st, int64_t target)
{
    switch (st->dim) {
#define WITH_DIMENSION(dim)                                                                        \
    case dim: return take_steps_of(st, target, dim, true);
        EACH_SMALL_DIMENSION(WITH_DIMENSION)
    default: return take_steps_of(st, target, st->dim, false);
    }
}
