#include "solver/coupled.h"

#include "linear/factor.h"
#include "problem/jacobian.h"
#include "solver/change.h"
#include "solver/judge.h"

#include <string.h>

enum { MOST_UNKNOWNS = 256, MOST_CORRECTIONS = 100 };

/* The system has the largest block's size. A smaller block leaves the rest of it the identity. */
struct coupled {
    const glint_system *system;
    size_t dim, size;
    jacobian *jacobian;
    factors *factors;
    double *derivative; /* of each stage's f by each slope */
    double *values, *moved, *images, *correction;
};

coupled *coupled_new(const solver_state *head)
{
    static const glint_structure dense = {GLINT_DENSE};
    scope *s = head->scope;
    const size_t size = head->most_stages * head->dim;
    if (head->most_stages == 1 || size > MOST_UNKNOWNS)
        return NULL;
    coupled *c = NEW(s, coupled, 1);
    *c = (coupled){head->system,
                   head->dim,
                   size,
                   jacobian_new(s, head->system->problem, head->system->instance),
                   factors_new(s, &dense, size, 1),
                   NEW(s, double, size *size),
                   NEW(s, double, size),
                   NEW(s, double, size),
                   NEW(s, double, size),
                   NEW(s, double, size)};
    return c;
}

static bool linearise(const coupled *c, const glint_block *block)
{
    const size_t m = block->stages, dim = c->dim;
    memset(c->derivative, 0, c->size * c->size * sizeof *c->derivative);
    for (size_t i = 0; i < m; i++) {
        *c->system->evaluations += (int64_t)jacobian_cost(c->jacobian, c->values + i * dim);
        if (!jacobian_update(c->jacobian, block->times[i], c->values + i * dim))
            return false;
        jacobian_zero_nonfinite(c->jacobian);
        for (size_t k = 0; k < dim; k++) {
            const pattern_row row = pattern_row_of(&c->system->instance->structure, dim, k);
            double *out = c->derivative + (i * dim + k) * c->size;
            for (size_t j = 0; j < m; j++)
                for (size_t entry = row.first; entry < row.end; entry++)
                    out[j * dim + pattern_column(&row, entry)] =
                        block->matrix[i * m + j] * block->weights[j] * c->jacobian->values[entry];
        }
    }
    return factors_compute(c->factors, c->derivative, 1);
}

glint_outcome coupled_solve(coupled *c, const glint_block *block)
{
    const size_t count = block->stages * c->dim;
    double last = INFINITY;
    memset(block->slopes, 0, count * sizeof *block->slopes);
    memset(c->correction, 0, c->size * sizeof *c->correction);
    for (int corrections = 0; corrections < MOST_CORRECTIONS; corrections++) {
        glint_stage_values(block, c->dim, block->slopes, c->values);
        if (glint_stage_slopes(c->system, block, c->values, c->images) || !linearise(c, block))
            break;
        for (size_t k = 0; k < count; k++)
            c->correction[k] = c->images[k] - block->slopes[k];
        factors_solve(c->factors, c->correction);
        for (size_t k = 0; k < count; k++)
            block->slopes[k] += c->correction[k];
        glint_stage_values(block, c->dim, block->slopes, c->moved);
        const double change = measure_change(block, c->dim, c->values, c->moved);
        if (change > DBL_MAX)
            break;
        /* The first correction may overshoot by far, and the way back is slow but sure. So each
         * stall is judged afresh, and none ends the attempt. */
        if (change == 0 || change > 0.9 * last) {
            judge_begin(c->system, 0, KEEPS_STALLING);
            if (judge_sweep(c->system, &(sweep_record){block, c->values, c->images, c->moved, 0}) ==
                GLINT_CONVERGED)
                return GLINT_SOLVED;
        }
        last = change;
    }
    return GLINT_UNSOLVED;
}
