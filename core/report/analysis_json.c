/* What does not apply, or is undecided, is null. */
#include "report/analysis.h"

#include "analysis/involution.h"
#include "method/method.h"

static void put_null(json object, const char *key)
{
    json_put_string(object, key, NULL);
}

static void put_vector(json object, const char *key, matrix m)
{
    if (m.entries)
        json_put_numbers(object, key, matrix_rounded(object.owner, m), m.rows * m.columns);
    else
        put_null(object, key);
}

void put_matrix(json object, const char *key, matrix m)
{
    if (!m.entries) {
        put_null(object, key);
        return;
    }
    const json rows = json_put_array(object, key);
    for (size_t i = 0; i < m.rows; i++)
        put_vector(rows, NULL, matrix_row(object.owner, m, i));
}

static void put_tableau(json object, const char *key, const tableau *t)
{
    const json parts = json_put_object(object, key);
    put_matrix(parts, "A", t->A);
    put_matrix(parts, "U", t->U);
    put_matrix(parts, "B", t->B);
    put_matrix(parts, "V", t->V);
}

findings findings_new(json whole)
{
    findings r = {whole, json_put_object(whole, "residuals")};
    r.reasons = json_put_object(whole, "reasons");
    return r;
}

void put_finding(const findings *r, const char *key, finding f)
{
    if (f.verdict == UNDECIDED)
        put_null(r->whole, key);
    else
        json_put_bool(r->whole, key, f.verdict == HOLDS);
    if (f.verdict != UNDECIDED)
        json_put_number(r->residuals, key, f.residual);
    if (f.verdict != HOLDS && f.reason)
        json_put_string(r->reasons, key, f.reason);
}

static void put_tree_values(json object, const char *key, tree_values list)
{
    const json all = json_put_object(object, key);
    for (size_t i = 0; i < list.count; i++)
        json_put_number(all, list.items[i].tree, real_to_double(list.items[i].value));
}

static void put_order(const findings *r, const char *key, const order_result *found,
                      const char *obstacle)
{
    if (!obstacle && found->undecided)
        obstacle = describe_undecided(r->whole.owner, found);
    json_put_number(r->whole, key, obstacle ? (double)NAN : found->order);
    json_put_bool(r->whole, text_of(r->whole.owner, "%s_is_lower_bound", key),
                  !obstacle && found->at_least);
    if (obstacle)
        json_put_string(r->reasons, key, obstacle);
    else
        json_put_number(r->residuals, key, found->residual);
}

static void put_orders(const findings *r, const analysis *a)
{
    const bool consistent = a->consistency.finding.verdict == HOLDS;
    put_order(r, "order", &a->order, a->incomplete);
    put_order(r, "attainable_order", &a->attainable_order,
              a->has_attainable_order ? NULL
              : consistent            ? "1 is a multiple eigenvalue of V"
                                      : a->incomplete);
    json_put_number(r->whole, "stage_order",
                    a->has_order && !a->order.undecided ? a->stage_order : (double)NAN);
    json_put_bool(r->whole, "start_derived", a->has_order && a->start_derived);
    json_put_bool(r->whole, "finish_derived", a->has_order && a->finish_derived);
    put_tree_values(r->whole, "failing_trees", a->order.failing);
    put_tree_values(r->whole, "error_coefficients", a->errors);
    json_put_number(r->whole, "error_norm", error_norm(a));
}

static void put_structure(const findings *r, const analysis *a)
{
    const bool symmetric = a->symmetry.finding.verdict == HOLDS,
               symplectic = a->symplecticity.finding.verdict == HOLDS;
    const matrix absent = {0};
    put_finding(r, "symmetric", a->symmetry.finding);
    put_matrix(r->whole, "L", symmetric ? a->symmetry.L : absent);
    put_matrix(r->whole, "P",
               symmetric
                   ? permutation_matrix(r->whole.owner, a->method.step.A.rows, a->symmetry.partner)
                   : absent);
    put_finding(r, "start_symmetric", a->start_symmetry.finding);
    put_finding(r, "g_symplectic", a->symplecticity.finding);
    put_matrix(r->whole, "G", symplectic ? a->symplecticity.G : absent);
    put_vector(r->whole, "D", symplectic ? a->symplecticity.D : absent);
    put_finding(r, "parasitism_free", a->canonical.parasitism_free);
    const json growth = json_put_array(r->whole, "growth_parameters");
    for (size_t i = 0; i < a->canonical.growth_count; i++) {
        const growth_parameter *each = &a->canonical.growth[i];
        const json one = json_put_object(growth, NULL);
        json_put_number(one, "re", real_to_double(each->re));
        json_put_number(one, "im", real_to_double(each->im));
        json_put_number(one, "eigenvalue_re", real_to_double(each->root_re));
        json_put_number(one, "eigenvalue_im", real_to_double(each->root_im));
    }
}

/* `if_endless` is the key, if any, that says whether the figure is infinite. */
static void put_figure(const findings *r, const char *key, double figure, const char *if_endless)
{
    json_put_number(r->whole, key, figure);
    if (isnan(figure))
        json_put_string(r->reasons, key, TOO_FEW_DIGITS);
    if (if_endless && isnan(figure))
        put_null(r->whole, if_endless);
    else if (if_endless)
        json_put_bool(r->whole, if_endless, isinf(figure));
}

static void put_stability(const findings *r, const analysis *a)
{
    const stability_region *region = &a->region;
    put_finding(r, "a_stable", region->a_stable);
    put_finding(r, "l_stable", region->l_stable);
    put_finding(r, "algebraically_stable", a->algebraically_stable);
    put_figure(r, "stability_angle", region->angle, NULL);
    put_figure(r, "radius_at_infinity", region->radius_at_infinity, NULL);
    put_figure(r, "real_interval", region->real_interval, "stable_on_real_axis");
    put_figure(r, "imaginary_interval", region->imaginary_interval, "stable_on_imaginary_axis");
}

static void put_forms(json whole, const analysis *a)
{
    const stability_matrix *M = &a->stability_matrix;
    const tableau *reduced =
        tableau_present(&a->symmetry.reduced) ? &a->symmetry.reduced : &a->symplecticity.reduced;
    if (tableau_present(reduced))
        put_tableau(whole, "minimal_form", reduced);
    if (M->terms) {
        const json fraction = json_put_object(whole, "stability_matrix"),
                   numerator = json_put_array(fraction, "numerator");
        for (size_t k = 0; k < M->terms; k++)
            put_matrix(numerator, NULL, M->numerator[k]);
        put_vector(fraction, "denominator", (matrix){1, M->terms, M->denominator});
    }
    if (a->canonical.basis.entries) {
        put_matrix(whole, "real_basis", a->canonical.basis);
        put_tableau(whole, "real_form", &a->canonical.real_form);
        const json parts = json_put_object(whole, "canonical_form");
        put_tableau(parts, "re", &a->canonical.re);
        put_tableau(parts, "im", &a->canonical.im);
    }
}

/* For each tree, the coefficients of every series. */
static void put_series(json object, const char *key, series *x, int order)
{
    const json all = json_put_object(object, key);
    for (tree t = 0; t < x->forest->first[order + 1]; t++)
        put_vector(all, tree_name(object.owner, x->forest, t), series_column(x, t));
}

void analysis_put_parameters(json whole, named_reals parameters)
{
    if (!parameters.names.count)
        return;
    const json all = json_put_object(whole, "parameters");
    for (size_t k = 0; k < parameters.names.count; k++)
        json_put_number(all, parameters.names.items[k], real_to_double(parameters.values[k]));
}

void put_digits(json whole, const rounding *r)
{
    json_put_number(whole, "digits", r->assumed ? r->assumed : (double)NAN);
    json_put_number(whole, "digits_given", r->given ? r->given : (double)NAN);
}

json analysis_json(scope *s, const method_file *file, const analysis *a, bool with_series)
{
    const json whole = json_new_object(s);
    const bool consistent = a->consistency.finding.verdict == HOLDS;
    json_put_string(whole, "method", file->name);
    analysis_put_parameters(whole, file->parameters);
    json_put_number(whole, "values", (double)a->method.step.V.rows);
    json_put_number(whole, "stages", (double)a->method.step.A.rows);
    json_put_number(whole, "implicit_stages", (double)a->blocks.implicit_stages);
    put_digits(whole, &a->rounding);
    const findings r = findings_new(whole);
    put_finding(&r, "consistent", a->consistency.finding);
    put_vector(whole, "u", consistent ? a->consistency.u : (matrix){0});
    put_vector(whole, "w", consistent ? a->consistency.w : (matrix){0});
    put_vector(whole, "v", consistent ? a->consistency.v : (matrix){0});
    put_finding(&r, "zero_stable", a->spectrum.zero_stable);
    put_vector(whole, "abscissae", a->abscissae);
    put_orders(&r, a);
    put_structure(&r, a);
    put_stability(&r, a);
    put_forms(whole, a);
    if (with_series && a->has_order) {
        const json all = json_put_object(whole, "series");
        put_series(all, "inputs", a->series.inputs, a->series_order);
        put_series(all, "stages", a->series.stages, a->series_order);
        put_series(all, "slopes", a->series.slopes, a->series_order);
        put_series(all, "outputs", a->series.outputs, a->series_order);
        if (a->underlying)
            put_series(all, "underlying", a->underlying, a->underlying_order);
    }
    return whole;
}
