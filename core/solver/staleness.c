#include "solver/staleness.h"

struct staleness {
    const glint_system *system;
    const jacobian *in_use;
    decoupled *linear;
    jacobian *current;
    double *defect;
};

staleness *staleness_new(const solver_state *head, const jacobian *in_use, decoupled *linear)
{
    staleness *st = NEW(head->scope, staleness, 1);
    *st = (staleness){head->system, in_use, linear,
                      jacobian_new(head->scope, in_use->table, in_use->self),
                      NEW(head->scope, double, head->most_stages * head->dim)};
    return st;
}

/* One stage's (J(after) - J) (after - before). */
static bool find_defect(staleness *st, double t, const double *before, const double *after,
                        double *defect)
{
    const glint_instance *self = st->system->instance;
    *st->system->evaluations += (int64_t)st->current->evaluations;
    if (!jacobian_update(st->current, t, after))
        return false;
    jacobian_zero_nonfinite(st->current);
    for (size_t i = 0; i < self->dim; i++) {
        const pattern_row row = pattern_row_of(&self->structure, self->dim, i);
        defect[i] = 0;
        for (size_t k = row.first; k < row.end; k++) {
            const size_t j = pattern_column(&row, k);
            defect[i] += (st->current->values[k] - st->in_use->values[k]) * (after[j] - before[j]);
        }
    }
    return true;
}

double staleness_effect(staleness *st, const glint_block *block, const double *before,
                        const double *after)
{
    const size_t m = block->stages, dim = st->system->instance->dim;
    for (size_t i = 0; i < m; i++)
        if (!find_defect(st, block->times[i], before + i * dim, after + i * dim,
                         st->defect + i * dim))
            return INFINITY;
    if (!decoupled_solve(st->linear, block, st->in_use->values, st->defect))
        return INFINITY;
    glint_change effect = {0, 0, 0};
    for (size_t i = 0; i < m; i++)
        for (size_t k = 0; k < dim; k++) {
            double next = after[i * dim + k];
            for (size_t j = 0; j < m; j++)
                next += block->matrix[i * m + j] * block->weights[j] * st->defect[j * dim + k];
            glint_change_add(&effect, block->base[k], after[i * dim + k], next);
        }
    return effect.absolute <= DBL_MAX ? effect.relative : (double)INFINITY;
}
