#include "analysis/order.h"

#include "analysis/simplifying.h"

void tree_values_add(scope *s, tree_values *list, const char *name, real value)
{
    list->items =
        scope_reserve(s, list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = (tree_value){name, value};
}

static size_t nonzero_entries(matrix m)
{
    size_t count = 0;
    for (size_t i = 0; i < m.rows * m.columns; i++)
        count += !real_is_zero(m.entries[i]);
    return count;
}

/* In multiplications for one tree. Passing over a zero is far cheaper than one. */
static double work_of(const tableau *t)
{
    const size_t size = t->A.rows + t->V.rows + t->V.columns;
    return (double)(nonzero_entries(t->A) + size * (t->V.rows + t->V.columns)) +
           (double)(size * size) / 16;
}

int order_limit(const glm *m)
{
    static const double trees_through[MAX_TREE_ORDER + 1] = {0,  1,   2,   4,    8,    17,  37,
                                                             85, 200, 486, 1205, 3047, 7813};
    const double budget = 1.2e7;
    const double work =
        work_of(&m->start) + work_of(&m->step) + work_of(&m->finish) + 100 * (double)m->step.V.rows;
    int limit = MAX_TREE_ORDER;
    while (limit > 2 && trees_through[limit] * work > budget)
        limit--;
    return limit;
}

static bool is_short_fraction(real x)
{
    const double value = real_size(x), longest = 1e4;
    double rest = value, denominator = 1, earlier = 0;
    while (denominator <= longest &&
           fabs(value * denominator - round(value * denominator)) > 1e-15 * value * denominator) {
        rest = 1 / (rest - floor(rest));
        const double next = floor(rest) * denominator + earlier;
        earlier = denominator;
        denominator = next;
    }
    return denominator <= longest;
}

/* Short fractions are not the roundings of anything, so their conditions must hold all but exactly.
 * A method of many small substeps fails its conditions by very little. */
static double tolerance_for(const tableau *t)
{
    const matrix parts[] = {t->A, t->U, t->B, t->V};
    for (const matrix *m = parts; m < parts + COUNT_OF(parts); m++)
        for (size_t k = 0; k < m->rows * m->columns; k++)
            if (!is_short_fraction(m->entries[k]))
                return TOLERANCE;
    return 1e-13 * fmax(1, matrix_size(t->B));
}

/* At high orders the coefficients themselves are smaller than the tolerance. */
static bool negligible(const forest *f, tree t, real residual, double tolerance)
{
    return real_size(residual) <= fmin(tolerance, 1e-4 / f->trees[t].density);
}

static real largest(const real *values, size_t count)
{
    real found = values[0];
    for (size_t j = 1; j < count; j++)
        if (!(real_size(values[j]) <= real_size(found)))
            found = values[j];
    return found;
}

/* Tests the trees of one order. Returns false at a failure. */
static bool judge_order(scope *s, order_result *result, series *residuals, int order,
                        double tolerance)
{
    const forest *f = residuals->forest;
    double worst = 0;
    for (tree t = f->first[order]; t < f->first[order + 1]; t++) {
        const real residual = largest(series_at(residuals, t), residuals->width);
        worst = fmax(worst, real_size(residual));
        if (!negligible(f, t, residual, tolerance))
            tree_values_add(s, &result->failing, tree_name(s, f, t), residual);
    }
    result->at_least = result->failing.count == 0;
    if (result->at_least)
        result->residual = fmax(result->residual, worst);
    return result->at_least;
}

/* Returns false if the trees must decide. */
static bool prove_by_assumptions(scope *s, const glm *m, int limit, order_result *result)
{
    const simplifying known = check_simplifying(s, m);
    if (known.proven_order < limit)
        return false;
    *result = (order_result){.order = known.proven_order,
                             .at_least = known.proven_order < known.quadrature_order,
                             .residual = known.residual};
    if (!result->at_least)
        tree_values_add(s, &result->failing, text_of(s, "[t^%d]", result->order),
                        known.quadrature_error);
    return true;
}

/* What a step after the start has, less what the start after the exact flow has. */
static void step_residual(const expansion *step, const flow *exact, matrix u, tree t,
                          real *residual)
{
    const real *inputs = series_at(step->inputs, t), *outputs = series_at(step->outputs, t);
    const real minus_exact = real_neg(*series_at(exact->value, t));
    for (size_t j = 0; j < u.rows; j++)
        residual[j] = real_sub(outputs[j], inputs[j]);
    matrix_apply(u, &minus_exact, residual);
    add_composition_terms(exact, step->inputs, t, -1, residual);
}

order_result method_order(scope *s, const glm *m, matrix u, int enough)
{
    const int limit = MINIMUM(enough, order_limit(m));
    order_result result = {0};
    if (prove_by_assumptions(s, m, limit, &result))
        return result;
    scope *work = scope_child(s);
    forest *f = forest_new(work);
    const expansion start = expansion_new(&m->start, series_new(f, 1));
    const expansion step = expansion_new(&m->step, start.outputs);
    const expansion finish = expansion_new(&m->finish, start.outputs);
    const flow exact = flow_new(f);
    series *residuals = series_new(f, u.rows);
    const double tolerance =
        fmax(tolerance_for(&m->step), fmax(tolerance_for(&m->start), tolerance_for(&m->finish)));
    for (int order = 1; order <= limit; order++) {
        forest_grow(f, order);
        for (tree t = f->first[order]; t < f->first[order + 1]; t++) {
            flow_set(&exact, t, exact_coefficient(f, t));
            expand(&start, t);
            expand(&step, t);
            expand(&finish, t);
            step_residual(&step, &exact, u, t, series_at(residuals, t));
        }
        /* The finish acts once, so it may be one order lower than a step. */
        result.finish_fails =
            order > 1 && !judge_order(s, &result, finish.outputs, order - 1, tolerance);
        if (result.finish_fails || !judge_order(s, &result, residuals, order, tolerance))
            break;
        result.order = order;
    }
    scope_close(work);
    return result;
}

static order_result underlying_order(scope *s, const tableau *step, matrix u, const tableau *finish,
                                     int limit, bool tuned)
{
    scope *work = scope_child(s);
    forest *f = forest_new(work);
    underlying m = underlying_new(work, f, step, u, finish);
    series *residuals = series_new(f, 1);
    const double tolerance = tolerance_for(step);
    order_result result = {0};
    for (int order = 1; order <= limit; order++) {
        if (tuned)
            underlying_tune(&m);
        underlying_extend(&m);
        for (tree t = f->first[order]; t < f->first[order + 1]; t++)
            *series_at(residuals, t) =
                real_sub(*series_at(m.map.value, t), exact_coefficient(f, t));
        if (!judge_order(s, &result, residuals, order, tolerance))
            break;
        result.order = order;
    }
    scope_close(work);
    return result;
}

order_result attainable_order(scope *s, const glm *m, const consistency *c, int enough)
{
    const glm bare = {.step = m->step};
    const int limit = MINIMUM(enough, order_limit(&bare));
    order_result result;
    if (prove_by_assumptions(s, &bare, limit, &result)) {
        /* No start helps on y' = y, where s stages allow order 2 s at most. */
        result.at_least = result.order < 2 * (int)m->step.A.rows;
        return result;
    }
    const tableau principal = tableau_without_stages(s, c->w);
    return underlying_order(s, &m->step, c->u, &principal, limit, true);
}

int order_with_finish(scope *s, const tableau *step, matrix u, const tableau *finish, int enough)
{
    return underlying_order(s, step, u, finish, enough, false).order;
}

underlying best_start(scope *s, const tableau *step, const consistency *c, matrix gauge, int order)
{
    tableau *finish = NEW(s, tableau, 1);
    *finish = tableau_without_stages(s, gauge);
    underlying m = underlying_new(s, forest_new(s), step, c->u, finish);
    underlying_extend(&m);
    underlying_shift(&m, SINGLE_VERTEX, matrix_product(s, gauge, c->v).entries[0]);
    while (m.order < order) {
        underlying_tune(&m);
        underlying_extend(&m);
    }
    return m;
}

int stage_order(const expansion *step, int order, bool last_is_free)
{
    const forest *f = step->stages->forest;
    const real *c = series_at(step->stages, SINGLE_VERTEX);
    for (tree t = 0; t < f->first[order + 1]; t++) {
        real shared = real_of(0);
        for (size_t i = 0; i < step->stages->width; i++) {
            const real exact =
                real_mul(real_power(c[i], (size_t)f->trees[t].order), exact_coefficient(f, t));
            const real defect = real_sub(series_at(step->stages, t)[i], exact);
            if (i == 0 && last_is_free && f->trees[t].order == order)
                shared = defect;
            if (!negligible(f, t, real_sub(defect, shared), TOLERANCE))
                return f->trees[t].order - 1;
        }
    }
    return order;
}
