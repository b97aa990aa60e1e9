#include "analysis/analysis.h"

#include "analysis/derive.h"
#include "analysis/minimal.h"
#include "analysis/simplifying.h"
#include "analysis/stability_verdicts.h"

#include <limits.h>

/* Past this order the series are too long to be of use to a reader. */
enum { MAX_SHOWN_ORDER = 9 };

static void find_series(scope *s, analysis *a)
{
    const glm *m = &a->method;
    a->series_order = MAXIMUM(1, MINIMUM(a->order.order - a->order.undecided, MAX_SHOWN_ORDER));
    a->series_order = MINIMUM(a->series_order, order_limit(m));
    if (a->consistency.simple) {
        a->series = best_start(s, &m->step, &a->consistency, m->finish.V, a->series_order).step;
    } else {
        forest *f = forest_new(s);
        a->series =
            expansion_new(&m->step, expansion_from_identity(f, &m->start, a->series_order).outputs);
        for (tree t = 0; t < f->first[a->series_order + 1]; t++)
            expand(&a->series, t);
    }
    /* The multiple of u that a derived start has at its last order depends on the basis. */
    const bool last_is_free =
        a->start_derived && m->step.V.rows > 1 && a->series_order == a->order.order;
    a->stage_order =
        stage_order(s, m, &a->consistency, MINIMUM(a->series_order, a->order.order), last_is_free);
    const simplifying known = check_simplifying(s, m);
    if (a->stage_order == a->series_order && known.stage_order > a->stage_order)
        a->stage_order = known.stage_order;
}

static void find_underlying(scope *s, analysis *a)
{
    const glm *m = &a->method;
    const int next = a->order.order + 1;
    forest *f = forest_new(s);
    underlying ideal = underlying_new(s, f, &m->step, a->consistency.u, &m->finish);
    const int wanted = next <= order_limit(m) ? next : a->series_order;
    while (ideal.order < wanted)
        underlying_extend(&ideal);
    a->underlying = ideal.map.value;
    a->underlying_order = MINIMUM(wanted, MAX_SHOWN_ORDER);
    if (wanted < next)
        return;
    const matrix errors = matrix_new(s, 1, f->first[next + 1] - f->first[next]);
    for (tree t = f->first[next]; t < f->first[next + 1]; t++)
        errors.entries[t - f->first[next]] =
            real_div(real_sub(*series_at(a->underlying, t), exact_coefficient(f, t)),
                     real_of(f->trees[t].symmetry));
    /* What is only rounding is left out, as long as the norm does not feel it. */
    const double noise = 1e-30 + fmin(100 * a->order.residual, 1e-4 * matrix_size(errors));
    for (size_t k = 0; k < errors.columns; k++)
        if (real_size(errors.entries[k]) > noise)
            tree_values_add(s, &a->errors, tree_name(s, f, f->first[next] + (tree)k),
                            errors.entries[k]);
}

static void find_orders(scope *s, analysis *a)
{
    a->has_attainable_order = a->consistency.simple;
    if (a->has_attainable_order)
        a->attainable_order = attainable_order(s, &a->method, &a->consistency, INT_MAX);
    a->has_order = !a->incomplete;
    if (!a->has_order)
        return;
    const bool is_bounded = a->has_attainable_order && !a->attainable_order.at_least;
    a->order = method_order(s, &a->method, a->consistency.u,
                            is_bounded ? a->attainable_order.order + 1 : INT_MAX);
    if (a->has_attainable_order)
        a->order = order_beside_best(a->order, a->attainable_order);
    /* A derived start has the order that it was derived for, even if it is too large to test. */
    if (a->order.at_least && a->start_derived && a->finish_derived && a->method.start.A.rows &&
        a->order.order < a->attainable_order.order && a->attainable_order.order <= MAX_START_ORDER)
        a->order = a->attainable_order;
    find_series(s, a);
    if (a->consistency.simple && !a->order.undecided)
        find_underlying(s, a);
}

static void analyse_consistent(scope *s, analysis *a)
{
    const tableau *step = &a->method.step;
    a->incomplete = complete_method(s, &a->method, &a->consistency, false);
    a->consistency = check_consistency(s, &a->method);
    a->abscissae =
        matrix_sum(s, matrix_row_sums(s, step->A), matrix_product(s, step->U, a->consistency.v));
    find_orders(s, a);
    a->symplecticity = find_minimal_symplecticity(s, &a->method, &a->consistency);

    const bool symmetric =
        a->symmetry.finding.verdict == HOLDS && !tableau_present(&a->symmetry.reduced);
    if (symmetric && tableau_present(&a->method.start))
        a->start_symmetry = check_start_symmetry(s, &a->method.start, a->symmetry.L);
    if (a->spectrum.zero_stable.verdict == HOLDS)
        a->canonical = find_canonical(s, step, &a->spectrum, a->consistency.u,
                                      symmetric ? a->symmetry.L : (matrix){0});
    else
        a->canonical.parasitism_free.reason = "the method is not zero-stable";
}

static void excuse_failure(scope *s, finding *whole, finding part, const glm *m, const rounding *r)
{
    judge_by_digits(s, &part, m, r);
    if (whole->verdict == FAILS && part.verdict != FAILS)
        *whole = (finding){UNDECIDED, part.residual,
                           text_of(s,
                                   "it may hold without some values, and %d digits cannot decide "
                                   "whether those are redundant",
                                   r->assumed)};
}

/* Rounding makes a redundant value take a slight part, and that may break any condition by far. */
static void allow_for_redundancy(scope *s, analysis *a)
{
    const tableau *step = &a->method.step;
    rounding loose = a->rounding;
    loose.largest_error *= 100;
    if (loose.largest_error <= TOLERANCE)
        return;
    const glm least = computed_from(&a->method, minimal_form_within(s, step, loose.largest_error));
    if (least.step.V.rows == step->V.rows)
        return;
    excuse_failure(s, &a->symmetry.finding, find_symmetry(s, &least.step).finding, &least, &loose);
    const consistency own = check_consistency(s, &least);
    if (own.finding.verdict == HOLDS)
        excuse_failure(s, &a->symplecticity.finding,
                       find_minimal_symplecticity(s, &least, &own).finding, &least, &loose);
}

static void allow_for_rounding(scope *s, analysis *a)
{
    /* Decimals that meet the order conditions exactly were not rounded. */
    if (a->method.digits.stated <= 0 && a->order.order > 2 && a->order.residual < 1e-25)
        a->rounding = (rounding){0};
    judge_by_digits(s, &a->symmetry.finding, &a->method, &a->rounding);
    judge_by_digits(s, &a->symplecticity.finding, &a->method, &a->rounding);
    judge_by_digits(s, &a->canonical.parasitism_free, &a->method, &a->rounding);
    allow_for_redundancy(s, a);
}

static const analysis *analyse_with_ends(scope *s, const glm *m, bool start_derived,
                                         bool finish_derived)
{
    const finding inapplicable = {UNDECIDED, NAN, "the method is not consistent"};
    const tableau *step = &m->step;
    analysis *a = NEW(s, analysis, 1);
    *a = (analysis){.method = *m,
                    .start_derived = start_derived,
                    .finish_derived = finish_derived,
                    .incomplete = inapplicable.reason,
                    .rounding = find_rounding(s, m),
                    .blocks = split_into_blocks(s, step->A.rows, matrix_rounded(s, step->A)),
                    .consistency = check_consistency(s, m),
                    .spectrum = find_spectrum(s, step->V),
                    .symmetry = find_minimal_symmetry(s, step),
                    .start_symmetry = {.finding = {UNDECIDED, NAN, NULL}},
                    .symplecticity = {.finding = inapplicable},
                    .canonical = {.parasitism_free = inapplicable},
                    .stability_matrix = find_stability_matrix(s, step)};
    if (a->consistency.finding.verdict == HOLDS)
        analyse_consistent(s, a);
    allow_for_rounding(s, a);
    judge_stability(s, a);
    return a;
}

double error_norm(const analysis *a)
{
    double norm = a->errors.count ? 0 : NAN;
    for (size_t i = 0; i < a->errors.count; i++)
        norm = hypot(norm, real_to_double(a->errors.items[i].value));
    return norm;
}

const analysis *analyse(scope *s, const glm *m)
{
    return analyse_with_ends(s, m, !tableau_present(&m->start), !tableau_present(&m->finish));
}

const analysis *analyse_for_file(scope *s, const glm *m)
{
    const bool of_start = !tableau_present(&m->start), of_finish = !tableau_present(&m->finish);
    const consistency c = check_consistency(s, m);
    glm whole = *m;
    if (c.finding.verdict != HOLDS || complete_method(s, &whole, &c, false))
        return analyse(s, m);
    if (of_start && of_finish)
        add_processor(s, &whole, &c);
    if (find_symmetry(s, &m->step).finding.verdict != HOLDS) {
        const stiff_ends ends = derive_stiff_ends(s, &whole, &c, of_start, of_finish);
        whole.start = tableau_present(&ends.start) ? ends.start : whole.start;
        whole.finish = tableau_present(&ends.finish) ? ends.finish : whole.finish;
    }
    return analyse_with_ends(s, &whole, of_start, of_finish);
}
