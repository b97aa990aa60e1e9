#include "analysis/conditions.h"

trial trial_new(scope *s, forest *f, const glm *m, matrix u, conditions asked)
{
    const size_t width = asked.kind == OF_STEP     ? u.rows
                         : asked.kind == OF_STAGES ? m->step.A.rows
                                                   : 1;
    trial x = {.asked = asked, .residuals = series_new(f, width), .u = u, .exact = flow_new(f)};
    if (asked.start == OWN_START) {
        x.start = expansion_new(&m->start, series_new(f, 1));
        x.step = expansion_new(&m->step, x.start.outputs);
        x.finish = expansion_new(&m->finish, x.start.outputs);
    } else {
        x.ideal = underlying_new(s, f, &m->step, u, &m->finish);
        x.step = x.ideal.step;
    }
    return x;
}

static void extend_own(trial *x)
{
    const forest *f = x->residuals->forest;
    for (tree t = f->first[x->order]; t < f->first[x->order + 1]; t++) {
        expand(&x->start, t);
        expand(x->asked.kind == OF_FINISH ? &x->finish : &x->step, t);
    }
}

/* Tuning an order serves the next order of the underlying method, but settles its own stages. */
static void extend_ideal(trial *x)
{
    const bool tuned = x->asked.start == BEST_START, of_stages = x->asked.kind == OF_STAGES;
    if (tuned && !of_stages)
        underlying_tune(&x->ideal);
    underlying_extend(&x->ideal);
    if (tuned && x->order == 1)
        underlying_shift(&x->ideal, SINGLE_VERTEX, x->asked.origin);
    if (tuned && of_stages && x->order < x->asked.last_order)
        underlying_tune(&x->ideal);
}

static void step_residual(const trial *x, tree t, real *residual)
{
    const real *inputs = series_at(x->step.inputs, t), *outputs = series_at(x->step.outputs, t);
    const real minus_exact = real_neg(*series_at(x->exact.value, t));
    for (size_t j = 0; j < x->u.rows; j++)
        residual[j] = real_sub(outputs[j], inputs[j]);
    matrix_apply(x->u, &minus_exact, residual);
    add_composition_terms(&x->exact, x->step.inputs, t, -1, residual);
}

static void stage_residual(const trial *x, tree t, real *residual)
{
    const real *c = series_at(x->step.stages, SINGLE_VERTEX), *own = series_at(x->step.stages, t);
    const size_t stages = x->residuals->width;
    for (size_t i = 0; i < stages; i++)
        residual[i] = real_sub(
            own[i], real_mul(real_power(c[i], (size_t)x->order), *series_at(x->exact.value, t)));
    if (x->asked.last_is_free && x->order == x->asked.last_order)
        for (size_t i = stages; i-- > 0;)
            residual[i] = real_sub(residual[i], residual[0]);
}

static void find_residual(const trial *x, tree t, real *residual)
{
    switch (x->asked.kind) {
    case OF_STEP: step_residual(x, t, residual); break;
    case OF_FINISH: *residual = *series_at(x->finish.outputs, t); break;
    case OF_UNDERLYING:
        *residual = real_sub(*series_at(x->ideal.map.value, t), *series_at(x->exact.value, t));
        break;
    case OF_STAGES: stage_residual(x, t, residual); break;
    }
}

void trial_reach(trial *x, int order)
{
    forest *f = x->residuals->forest;
    while (x->order < order) {
        forest_grow(f, ++x->order);
        (x->asked.start == OWN_START ? extend_own : extend_ideal)(x);
        for (tree t = f->first[x->order]; t < f->first[x->order + 1]; t++) {
            flow_set(&x->exact, t, exact_coefficient(f, t));
            find_residual(x, t, series_at(x->residuals, t));
        }
    }
}
