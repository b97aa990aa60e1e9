#include "analysis/derive.h"

#include "analysis/order.h"
#include "analysis/realise.h"
#include "analysis/realise_stiff.h"
#include "analysis/rounding.h"
#include "analysis/stability.h"
#include "analysis/symmetry.h"
#include "tableau/least_squares.h"

/* The inverse of the series w S. */
static series *principal_inverse(series *start, matrix w, int order)
{
    forest *f = start->forest;
    const flow principal = flow_new(f);
    series *inverse = series_new(f, 1);
    for (tree t = 0; t < f->first[order + 1]; t++) {
        real value = real_of(0);
        matrix_apply(w, series_at(start, t), &value);
        flow_set(&principal, t, value);
        real *coefficient = series_at(inverse, t);
        *coefficient = real_neg(value);
        add_composition_terms(&principal, inverse, t, -1, coefficient);
        matrix_tidy(series_column(inverse, t));
    }
    return inverse;
}

/* A finish that applies a Runge-Kutta method to w y. */
static tableau applied_to(scope *s, tableau R, matrix w)
{
    return (tableau){R.A, matrix_product(s, R.U, w), R.B, w};
}

static tableau inverting_finish(scope *s, series *start, matrix w, int order)
{
    return applied_to(s, realise(s, principal_inverse(start, w, order), order), w);
}

static tableau finish_for_start(scope *s, const glm *m, const consistency *c, int order)
{
    /* Often some combination of the start's values is the initial value itself. */
    const matrix both = matrix_beside(s, m->start.V, m->start.B);
    const matrix first = matrix_new(s, 1, both.columns);
    first.entries[0] = real_of(1);
    const matrix row = least_squares_left(s, both, first);
    if (matrix_distance(matrix_product(s, row, both), first) < 1e-20)
        return tableau_without_stages(s, row);
    series *start = expansion_from_identity(forest_new(s), &m->start, order).outputs;
    return inverting_finish(s, start, c->w, order);
}

/* A finish with no stages costs nothing, so each value on its own is tried first, and then w y. One
 * that has the `sure` order will do: a start for an order that is not there can be huge. */
static tableau best_finish(scope *s, const glm *m, const consistency *c, int sure, int order)
{
    const size_t r = c->u.rows;
    const symmetry mirror = find_symmetry(s, &m->step);
    for (size_t j = 0; j <= r; j++) {
        if (j < r && real_size(c->u.entries[j]) < 1e-3 * matrix_size(c->u))
            continue;
        const matrix row = j < r ? matrix_new(s, 1, r) : c->w;
        if (j < r)
            row.entries[j] = real_div(real_of(1), c->u.entries[j]);
        const bool symmetric = j == r || mirror.finding.verdict != HOLDS ||
                               matrix_distance(matrix_product(s, row, mirror.L), row) <= TOLERANCE;
        const tableau finish = tableau_without_stages(s, row);
        if (symmetric && order_with_finish(s, m, c->u, &finish, sure) == sure)
            return finish;
    }
    series *start = best_start(s, &m->step, c, c->w, order).step.inputs;
    return inverting_finish(s, start, c->w, order - 1);
}

static tableau finish_within(scope *s, const glm *m, const consistency *c, int sure, int order)
{
    return tableau_present(&m->start) ? finish_for_start(s, m, c, order)
                                      : best_finish(s, m, c, sure, order);
}

tableau derive_finish(scope *s, const glm *m, const consistency *c, int order)
{
    return finish_within(s, m, c, order, order);
}

static series *ideal_start(scope *s, const glm *m, matrix u, int order)
{
    underlying ideal = underlying_new(s, forest_new(s), &m->step, u, &m->finish);
    while (ideal.order < order)
        underlying_extend(&ideal);
    return ideal.step.inputs;
}

/* The finish gives y0 = V_f y + h B_f F_f. So y = u y0 - u h B_f F_f + (I - u V_f) y, where
 * explicit stages supply the last term. The finish's own stages follow them, with that y as their
 * input. */
static tableau start_for_finish(scope *s, const glm *m, matrix u, int order)
{
    const tableau *finish = &m->finish;
    series *ideal = ideal_start(s, m, u, order);
    forest *f = ideal->forest;
    const matrix unseen =
        matrix_difference(s, matrix_identity(s, u.rows), matrix_product(s, u, finish->V));
    series *target = series_new(f, u.rows);
    for (tree t = 0; t < f->first[order + 1]; t++) {
        matrix_apply(unseen, series_at(ideal, t), series_at(target, t));
        matrix_tidy(series_column(target, t));
    }
    const tableau explicit = realise(s, target, order);

    const size_t first = explicit.A.rows, stages = first + finish->A.rows;
    const matrix undoing = matrix_product(s, matrix_scaled(s, real_of(-1), u), finish->B);
    const tableau start = {matrix_new(s, stages, stages), matrix_ones(s, stages, 1),
                           matrix_tidy(matrix_beside(s, explicit.B, undoing)), u};
    const matrix own = matrix_beside(s, matrix_new(s, finish->A.rows, first), finish->A);
    matrix_place(start.A, 0, 0, explicit.A);
    matrix_place(start.A, first, 0,
                 matrix_tidy(matrix_sum(s, own, matrix_product(s, finish->U, start.B))));
    return start;
}

static void complete_single_value(scope *s, glm *m, matrix u)
{
    if (!tableau_present(&m->start))
        m->start = tableau_without_stages(s, u);
    if (!tableau_present(&m->finish))
        m->finish = tableau_without_stages(s, matrix_inverse(s, u));
}

/* An order that the digits cannot decide may well be true, but hardly far past what is sure. */
static int likely_order(order_result best)
{
    const int order = MINIMUM(best.order, best.order - best.undecided + 3);
    return MAXIMUM(1, MINIMUM(order, MAX_START_ORDER));
}

static int order_to_derive(scope *s, const glm *m, const consistency *c)
{
    return likely_order(attainable_order(s, m, c, MAX_START_ORDER));
}

void add_processor(scope *s, glm *m, const consistency *c)
{
    if (c->u.rows > 1 || m->start.A.rows || m->finish.A.rows)
        return;
    complete_single_value(s, m, c->u);
    const int order = order_to_derive(s, m, c);
    if (method_order(s, m, c->u, order).order >= order)
        return;
    series *start = best_start(s, &m->step, c, c->w, order).step.inputs;
    m->start = realise(s, start, order);
    m->start.V = c->u;
    m->finish = inverting_finish(s, start, c->w, order);
}

const char *complete_method(scope *s, glm *m, const consistency *c, bool accurate)
{
    const bool has_start = tableau_present(&m->start), has_finish = tableau_present(&m->finish);
    if (c->u.rows == 1 && !(has_start && m->start.A.rows) && !(has_finish && m->finish.A.rows)) {
        complete_single_value(s, m, c->u);
        if (accurate)
            add_processor(s, m, c);
        return NULL;
    }
    if (has_start && has_finish && !accurate)
        return NULL;
    if (!c->simple)
        return "1 is a multiple eigenvalue of V, so a start and a finish cannot be derived";

    const order_result best = attainable_order(s, m, c, MAX_START_ORDER);
    const int order = likely_order(best);
    if (!has_finish)
        m->finish = finish_within(s, m, c, MINIMUM(order, best.order - best.undecided), order);
    if (!has_start || accurate)
        m->start =
            start_for_finish(s, m, c->u, MINIMUM(order + (accurate ? 2 : 0), MAX_START_ORDER));
    return NULL;
}

static bool suits_stiff_problems(scope *s, const tableau *step)
{
    static const double rates[] = {-1e2, -1e4, -1e6};
    amplifier *linear = amplifier_new(s, step);
    bool stable = true;
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        stable = stable && amplifier_radius(linear, rates[i]) <= 1 + 1e-6;
    return stable;
}

stiff_ends derive_stiff_ends(scope *s, const glm *m, const consistency *c, bool of_start,
                             bool of_finish)
{
    stiff_ends ends = {0};
    of_start = of_start && m->start.A.rows;
    of_finish = of_finish && m->finish.A.rows;
    if (!(of_start || of_finish) || !suits_stiff_problems(s, &m->step))
        return ends;
    const int order = order_to_derive(s, m, c);
    if (of_start) {
        series *ideal = of_finish ? best_start(s, &m->step, c, c->w, order).step.inputs
                                  : ideal_start(s, m, c->u, order);
        ends.start =
            realise_stiffly(s, ideal, c->u, order, 100 * find_rounding(s, m).largest_error);
        if (!tableau_present(&ends.start))
            return ends;
    }
    if (of_finish) {
        const tableau *start = of_start ? &ends.start : &m->start;
        series *values = expansion_from_identity(forest_new(s), start, order).outputs;
        const tableau R = realise_as_stage(s, principal_inverse(values, c->w, order), order);
        if (tableau_present(&R))
            ends.finish = applied_to(s, R, c->w);
    }
    return ends;
}
