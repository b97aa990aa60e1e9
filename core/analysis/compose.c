#include "analysis/compose.h"

#include "analysis/derive.h"
#include "analysis/order.h"
#include "analysis/rounding.h"
#include "analysis/spectrum.h"
#include "analysis/symmetry.h"
#include "base/limits.h"
#include "tableau/chain.h"
#include "tableau/least_squares.h"

/* One way to switch. Without a start it only rescales: the columns of `basis` are u and the leading
 * terms of the ideal start, and go with these powers of the step. With one, it is Hill and Norton's
 * canonical form: y = finish(x), and x <- S_b(y) + turn (x - S_a(y)). */
typedef struct switcher {
    matrix basis;
    size_t *powers;
    tableau start;
    matrix gauge;  /* the row of the values that the finish reads */
    bool reflects; /* so that `turn` is 1 / V, and the composition's V is the method's */
} switcher;

/* Takes a column into the basis if it has a part outside the first `count`. */
static size_t offer_column(scope *s, switcher *w, size_t count, matrix column, size_t power)
{
    const size_t r = w->basis.rows;
    const matrix known = matrix_part(s, w->basis, 0, 0, r, count);
    if (count == r ||
        matrix_distance(matrix_product(s, known, least_squares(s, known, column)), column) < 1e-7)
        return count;
    matrix_place(w->basis, 0, count, column);
    w->powers[count] = power;
    return count + 1;
}

static switcher rescaling(scope *s, const underlying *ideal, const consistency *c)
{
    const size_t r = c->u.rows;
    const forest *f = ideal->step.inputs->forest;
    const matrix parasitic =
        matrix_difference(s, matrix_identity(s, r), matrix_product(s, c->u, c->w));
    switcher w = {matrix_new(s, r, r), NEW(s, size_t, r)};
    matrix_place(w.basis, 0, 0, c->u);
    size_t count = 1;
    for (tree t = 0; t < f->first[ideal->order + 1] && count < r; t++)
        count = offer_column(s, &w, count,
                             matrix_product(s, parasitic, series_column(ideal->step.inputs, t)),
                             (size_t)f->trees[t].order);
    for (size_t j = 0; j < r; j++)
        count = offer_column(s, &w, count, matrix_column(s, parasitic, j), 0);
    return w;
}

static tableau rescaled(scope *s, const switcher *w, real ratio)
{
    const matrix factors = matrix_new(s, 1, w->basis.rows);
    for (size_t j = 0; j < factors.columns; j++)
        factors.entries[j] = real_power(ratio, w->powers[j]);
    return tableau_without_stages(
        s, matrix_tidy(matrix_product3(s, w->basis, matrix_diagonal(s, factors),
                                       matrix_inverse(s, w->basis))));
}

/* y solves gauge S_a(y) = gauge x, so the stages of S_a are those of the finish too. The switch
 * from b back to a then finds the same y, which keeps the composition exactly symmetric. */
static tableau restart(scope *s, const switcher *w, real a, real b, matrix turn)
{
    const tableau from = tableau_scaled(s, a, &w->start), to = tableau_scaled(s, b, &w->start);
    const matrix U = matrix_product(s, matrix_above(s, from.U, to.U), w->gauge),
                 undone = matrix_beside(s, from.B, matrix_new(s, to.B.rows, to.B.columns));
    return (tableau){
        matrix_tidy(
            matrix_difference(s, matrix_blocks(s, from.A, to.A), matrix_product(s, U, undone))),
        U, matrix_beside(s, matrix_product(s, matrix_scaled(s, real_of(-1), turn), from.B), to.B),
        turn};
}

/* Whether there is a switch after substep i. The last one leads to the next step's first. */
static bool switches(const switcher *w, matrix weights, size_t i)
{
    return (w->reflects && i + 1 < weights.columns) ||
           !real_equal(weights.entries[i], weights.entries[(i + 1) % weights.columns]);
}

/* Absent if it would have too many stages. */
static tableau assemble(scope *s, const tableau *step, matrix weights, const switcher *w)
{
    const size_t k = weights.columns, r = step->V.rows;
    size_t stages = k * step->A.rows;
    for (size_t i = 0; i < k; i++)
        stages += switches(w, weights, i) ? 2 * w->start.A.rows : 0;
    const matrix inverse = matrix_inverse(s, step->V);
    if (stages > MAX_STAGES || (w->reflects && !inverse.entries))
        return (tableau){0};
    chain whole = chain_new(s, r, stages);
    for (size_t i = 0; i < k; i++) {
        const real a = weights.entries[i], b = weights.entries[(i + 1) % k];
        const tableau substep = tableau_scaled(s, a, step);
        chain_add(&whole, &substep);
        if (!switches(w, weights, i))
            continue;
        const matrix turn = w->reflects && i + 1 < k ? inverse : matrix_identity(s, r);
        const tableau change =
            tableau_present(&w->start) ? restart(s, w, a, b, turn) : rescaled(s, w, real_div(b, a));
        chain_add(&whole, &change);
    }
    return whole.tableau;
}

/* -1 for a composition that cannot be used. */
static int order_of(scope *s, const tableau *step, precision digits, int enough)
{
    if (!tableau_present(step))
        return -1;
    scope *work = scope_child(s);
    const glm m = {.step = *step, .digits = digits};
    const consistency c = check_consistency(work, &m);
    const int order = c.finding.verdict == HOLDS && c.simple &&
                              find_spectrum(work, step->V).zero_stable.verdict != FAILS
                          ? attainable_order(work, &m, &c, enough).order
                          : -1;
    scope_close(work);
    return order;
}

/* That of the underlying one-step method's composition, as far as its series goes. */
static int ideal_order(const underlying *ideal, matrix weights, double tolerance)
{
    forest *f = ideal->map.value->forest;
    const tree end = f->first[ideal->order + 1];
    series *later = series_new(f, 1);
    for (size_t i = weights.columns; i-- > 0;) {
        const flow substep = flow_new(f);
        series *both = series_new(f, 1);
        for (tree t = 0; t < end; t++) {
            const real own = real_mul(real_power(weights.entries[i], (size_t)f->trees[t].order),
                                      *series_at(ideal->map.value, t));
            flow_set(&substep, t, own);
            *series_at(both, t) = real_add(own, *series_at(later, t));
            add_composition_terms(&substep, later, t, 1, series_at(both, t));
        }
        later = both;
    }
    for (tree t = 0; t < end; t++)
        if (real_size(real_sub(*series_at(later, t), exact_coefficient(f, t))) > tolerance)
            return f->trees[t].order - 1;
    return ideal->order;
}

/* The mean of S_h and L S_-h, which a switch needs if the composition is to be symmetric. */
static tableau symmetric_start(scope *s, const glm *m, symmetry mirror)
{
    if (mirror.finding.verdict != HOLDS ||
        check_start_symmetry(s, &m->start, mirror.L).finding.verdict == HOLDS)
        return m->start;
    const matrix half = matrix_scaled(s, real_of(0.5), m->start.B);
    return (tableau){
        with_both_signs(s, m->start.A), matrix_above(s, m->start.U, m->start.U),
        matrix_beside(s, half, matrix_scaled(s, real_of(-1), matrix_product(s, mirror.L, half))),
        m->start.V};
}

glm compose_method(scope *s, const glm *base, matrix weights, int enough)
{
    if (weights.columns * base->step.A.rows > MAX_STAGES)
        refuse(s, "%zu stages are more than the limit of %d", weights.columns * base->step.A.rows,
               MAX_STAGES);
    const symmetry mirror = find_minimal_symmetry(s, &base->step);
    glm m = mirror.finding.verdict == HOLDS && tableau_present(&mirror.reduced)
                ? computed_from(base, mirror.reduced)
                : *base;
    const consistency c = check_consistency(s, &m);
    if (c.finding.verdict != HOLDS || !c.simple)
        refuse(s, "the method to compose %s",
               c.finding.verdict != HOLDS ? "is not consistent"
                                          : "has 1 as a multiple eigenvalue of V");
    complete_method(s, &m, &c, false);
    underlying ideal = underlying_new(s, forest_new(s), &m.step, c.u, &m.finish);
    while (ideal.order < enough)
        underlying_extend(&ideal);
    const precision digits = {.inherited =
                                  digits_to_inherit_from(&base->step, base->digits, weights)};
    const int wanted = ideal_order(
        &ideal, weights, TOLERANCE + (digits.inherited > 0 ? pow(10, 2 - digits.inherited) : 0));

    switcher w = rescaling(s, &ideal, &c);
    tableau best = assemble(s, &m.step, weights, &w);
    int best_order = wanted ? order_of(s, &best, digits, wanted) : 0;
    for (int accurate = 0; accurate < 2 && best_order < wanted; accurate++) {
        complete_method(s, &m, &c, accurate);
        w.start = symmetric_start(s, &m, mirror);
        w.gauge = m.finish.A.rows ? c.w : m.finish.V;
        for (int reflects = 0; reflects < 2 && best_order < wanted; reflects++) {
            w.reflects = reflects;
            const tableau candidate = assemble(s, &m.step, weights, &w);
            const int order = order_of(s, &candidate, digits, wanted);
            if (order > best_order) {
                best = candidate;
                best_order = order;
            }
        }
    }
    return (glm){.step = best, .digits = digits};
}
