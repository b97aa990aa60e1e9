#include "design/conditions.h"

#include "analysis/derive.h"
#include "analysis/spectrum.h"
#include "analysis/underlying.h"
#include "tableau/least_squares.h"

/* A growing column. */
typedef struct residuals {
    scope *scope;
    real *entries;
    size_t count, capacity;
} residuals;

static void add(residuals *list, real value)
{
    list->entries =
        scope_reserve(list->scope, list->entries, &list->capacity, list->count + 1, sizeof value);
    list->entries[list->count++] = value;
}

static void equate(residuals *list, matrix left, matrix right)
{
    for (size_t k = 0; k < left.rows * left.columns; k++)
        add(list, real_sub(left.entries[k], right.entries[k]));
}

static void equate_to_ones(residuals *list, matrix column)
{
    equate(list, column, matrix_ones(list->scope, column.rows, 1));
}

/* The multiple of a row whose product with u is 1. */
static matrix normalised(scope *s, matrix row, matrix u)
{
    return matrix_scaled(s, real_div(real_of(1), *matrix_product(s, row, u).entries), row);
}

/* Returns the vectors that come nearest. The condition on v is that of order 1. */
static consistency demand_consistency(residuals *list, const glm *m)
{
    scope *s = list->scope;
    const tableau *step = &m->step;
    const size_t r = step->V.rows;
    const matrix left = matrix_above(s, matrix_shifted(s, step->V, real_of(-1)), step->U);
    const matrix right = matrix_above(s, matrix_new(s, r, 1), matrix_ones(s, step->U.rows, 1));
    const matrix u = tableau_present(&m->start) ? m->start.V : least_squares(s, left, right);
    equate(list, matrix_product(s, left, u), right);
    if (tableau_present(&m->start))
        equate_to_ones(list, m->start.U);
    if (tableau_present(&m->finish))
        equate_to_ones(list, matrix_product(s, matrix_above(s, m->finish.U, m->finish.V), u));

    const matrix inverse =
        bordered_inverse(s, step->V, u, normalised(s, matrix_transposed(s, u), u));
    if (!inverse.entries)
        refuse(s, "1 is not a simple eigenvalue of V");
    const matrix w = matrix_part(s, inverse, r, 0, 1, r);
    const matrix v = matrix_product(s, matrix_part(s, inverse, 0, 0, r, r),
                                    matrix_difference(s, matrix_row_sums(s, step->B), u));
    return (consistency){{HOLDS}, u, matrix_difference(s, v, matrix_product3(s, u, w, v)), w, true};
}

/* The coefficients of N(z) = A + U (z I - V)^-1 B and of -N(1/z), in powers of 1/z, are X and Y.
 * Symmetry is X = P Y P, and G-symplecticity is D X = Y^T D, so neither L nor G is needed. */
static void demand_structure(residuals *list, const demands *wanted, const tableau *t, matrix w)
{
    scope *s = list->scope;
    const matrix inverse = matrix_inverse(s, t->V), P = wanted->P;
    if (!inverse.entries)
        refuse(s, "V is singular");
    if (P.entries && P.rows != t->A.rows)
        refuse(s, "the number of stages changes with the parameters");
    const matrix D = matrix_diagonal(s, matrix_product(s, w, t->B));
    matrix ahead = t->B, back = matrix_product(s, inverse, t->B);
    matrix X = t->A, Y = matrix_difference(s, matrix_product(s, t->U, back), t->A);
    for (size_t k = 0; k <= 2 * t->V.rows; k++) {
        if (wanted->claimed.symmetric == HOLDS)
            equate(list, X, matrix_product3(s, P, Y, P));
        if (wanted->claimed.g_symplectic == HOLDS)
            equate(list, matrix_product(s, D, X), matrix_product(s, matrix_transposed(s, Y), D));
        back = matrix_product(s, inverse, back);
        X = matrix_product(s, t->U, ahead);
        Y = matrix_product(s, t->U, back);
        ahead = matrix_product(s, t->V, ahead);
    }
}

/* B U must vanish on each eigenspace but the first. On a complex one, only the part that commutes
 * with V counts. The spaces are independent, so their sum stands for them all. */
static void demand_no_parasitism(residuals *list, const tableau *t)
{
    scope *s = list->scope;
    const spectrum roots = find_spectrum(s, t->V);
    if (roots.zero_stable.verdict != HOLDS)
        refuse(s, "%s", roots.zero_stable.reason);
    const matrix BU = matrix_product(s, t->B, t->U), zero = matrix_new(s, BU.rows, BU.rows);
    matrix sum = zero;
    for (size_t k = 1; k < roots.count; k++) {
        const eigenspace *e = &roots.unimodular[k];
        const matrix block = matrix_product3(s, e->projector, BU, e->projector);
        sum = matrix_sum(s, sum, block);
        if (real_is_zero(e->im))
            continue;
        const matrix turn =
            matrix_scaled(s, real_div(real_of(1), e->im), matrix_shifted(s, t->V, real_neg(e->re)));
        sum = matrix_difference(s, sum, matrix_product3(s, turn, block, turn));
    }
    equate(list, sum, zero);
}

static real error_at(const underlying *ideal, tree t)
{
    return real_sub(*series_at(ideal->map.value, t),
                    exact_coefficient(ideal->map.value->forest, t));
}

/* The start must be the ideal one, but for a multiple of u at the last order. */
static void demand_start(residuals *list, const underlying *ideal, const tableau *start, matrix w)
{
    scope *s = list->scope;
    forest *f = ideal->map.value->forest;
    series *own = expansion_from_identity(f, start, ideal->order).outputs;
    for (tree t = 0; t < f->first[ideal->order + 1]; t++) {
        const matrix miss =
            matrix_difference(s, series_column(own, t), series_column(ideal->step.inputs, t));
        equate(list, miss,
               f->trees[t].order == ideal->order ? matrix_product3(s, ideal->u, w, miss)
                                                 : matrix_new(s, miss.rows, 1));
    }
}

static void demand_stage_order(residuals *list, series *stages, int order)
{
    const forest *f = stages->forest;
    const real *c = series_at(stages, SINGLE_VERTEX);
    for (tree t = 0; t < f->first[order + 1]; t++)
        for (size_t i = 0; i < stages->width; i++)
            add(list, real_sub(series_at(stages, t)[i],
                               real_mul(real_power(c[i], (size_t)f->trees[t].order),
                                        exact_coefficient(f, t))));
}

static underlying underlying_through(scope *s, const tableau *step, matrix u, const tableau *finish,
                                     int order, bool tuned)
{
    underlying ideal = underlying_new(s, forest_new(s), step, u, finish);
    while (ideal.order < order) {
        if (tuned)
            underlying_tune(&ideal);
        underlying_extend(&ideal);
    }
    return ideal;
}

static matrix leading_errors(scope *s, underlying *ideal)
{
    residuals errors = {s};
    underlying_extend(ideal);
    const forest *f = ideal->map.value->forest;
    for (tree t = f->first[ideal->order]; t < f->first[ideal->order + 1]; t++)
        add(&errors, real_div(error_at(ideal, t), real_of(f->trees[t].symmetry)));
    return (matrix){errors.count, 1, errors.entries};
}

defects find_defects(scope *s, const demands *wanted, const glm *m, bool with_errors)
{
    const claims claimed = wanted->claimed;
    residuals list = {s};
    const consistency c = demand_consistency(&list, m);
    if (claimed.symmetric == HOLDS || claimed.g_symplectic == HOLDS)
        demand_structure(&list, wanted, &m->step, c.w);
    if (claimed.parasitism_free == HOLDS)
        demand_no_parasitism(&list, &m->step);

    /* With neither end, and no row that serves, the order is that of the best start. */
    const bool has_start = tableau_present(&m->start), has_finish = tableau_present(&m->finish),
               tuned = !has_start && !has_finish && !wanted->finish.entries && c.u.rows > 1;
    tableau finish =
        has_finish  ? m->finish
        : has_start ? derive_finish(s, m, &c, claimed.order)
                    : tableau_without_stages(
                          s, wanted->finish.entries ? normalised(s, wanted->finish, c.u) : c.w);
    underlying ideal = underlying_through(s, &m->step, c.u, &finish, claimed.order, tuned);
    for (tree t = 0; t < ideal.map.value->forest->first[claimed.order + 1]; t++)
        add(&list, error_at(&ideal, t));
    if (has_start)
        demand_start(&list, &ideal, &m->start, c.w);
    demand_stage_order(&list, ideal.step.stages, MINIMUM(claimed.stage_order, claimed.order));

    if (with_errors && tuned) {
        finish = derive_finish(s, m, &c, claimed.order);
        ideal = underlying_through(s, &m->step, c.u, &finish, claimed.order, false);
    }
    return (defects){{list.count, 1, list.entries},
                     with_errors ? leading_errors(s, &ideal) : matrix_new(s, 0, 1)};
}
