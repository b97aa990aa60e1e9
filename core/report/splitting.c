#include "report/splitting.h"

#include "method/method.h"

static const char *range_text(scope *s, const splitting_order *found)
{
    return describe_undecided(s, &(order_result){found->order, found->at_least, found->undecided});
}

static const char *order_text(scope *s, const splitting_order *found, const char *condition)
{
    if (found->undecided)
        return text_of(s, "undecided: %s", range_text(s, found));
    return text_of(s, "%s%d%s%s", found->at_least ? "at least " : "", found->order, condition,
                   found->order ? closeness(s, found->residual) : "");
}

static void add_orders(grid *g, const splitting_analysis *a)
{
    scope *s = g->owner;
    const bool differ = a->general.order < a->quadratic.order;
    grid_pair(g, "order", order_text(s, &a->quadratic, differ ? ", if T is quadratic in p" : ""));
    if (!a->quadratic.at_least)
        grid_pair(g, "",
                  text_of(s, "at order %d, a condition fails by %.2g of its size",
                          a->quadratic.order + 1, a->quadratic.miss));
    grid_pair(g, "general order", order_text(s, &a->general, ", for any T(p)"));
}

text splitting_text(scope *s, const method_file *file, const splitting_analysis *a)
{
    const splitting *m = &file->splitting;
    const size_t cost = splitting_cost(m);
    grid g = {s};
    grid_pair(
        &g, "kind",
        text_of(s, "explicit splitting, with %zu force%s a step", cost, cost == 1 ? "" : "s"));
    grid_pair(&g, "drifts", vector_text(s, m->drifts));
    grid_pair(&g, "kicks", vector_text(s, m->kicks));
    grid_pair(&g, "digits", digits_text(s, &a->rounding));
    add_finding(&g, "consistent", a->consistent, NULL);
    add_orders(&g, a);
    add_finding(&g, "symmetric", a->symmetric, NULL);
    grid_pair(&g, "symplectic", "yes, as every splitting method is");
    if (a->consistent.verdict == HOLDS)
        grid_pair(&g, "imaginary interval", text_of(s, "%.6g", a->stable_interval));
    text out = text_new(s);
    analysis_add_title(&out, file);
    grid_print(&g, &out, 2);
    return out;
}

static void put_order(const findings *r, const char *key, const splitting_order *found)
{
    json_put_number(r->whole, key, found->undecided ? (double)NAN : found->order);
    if (found->undecided)
        json_put_string(r->reasons, key, range_text(r->whole.owner, found));
    json_put_bool(r->whole, text_of(r->whole.owner, "%s_is_lower_bound", key),
                  found->at_least && !found->undecided);
    json_put_number(r->residuals, key, found->residual);
}

json splitting_json(scope *s, const method_file *file, const splitting_analysis *a)
{
    const splitting *m = &file->splitting;
    const json whole = json_new_object(s);
    json_put_string(whole, "method", file->name);
    analysis_put_parameters(whole, file->parameters);
    json_put_bool(whole, "splitting", true);
    json_put_number(whole, "values", 1);
    json_put_number(whole, "stages", (double)splitting_cost(m));
    json_put_number(whole, "implicit_stages", 0);
    json_put_numbers(whole, "drifts", matrix_rounded(s, m->drifts), m->drifts.columns);
    json_put_numbers(whole, "kicks", matrix_rounded(s, m->kicks), m->kicks.columns);
    put_digits(whole, &a->rounding);
    const findings r = findings_new(whole);
    put_finding(&r, "consistent", a->consistent);
    put_order(&r, "order", &a->quadratic);
    put_order(&r, "general_order", &a->general);
    put_finding(&r, "symmetric", a->symmetric);
    json_put_bool(whole, "zero_stable", true);
    json_put_bool(whole, "g_symplectic", true);
    json_put_bool(whole, "parasitism_free", true);
    json_put_number(whole, "imaginary_interval", a->stable_interval);
    json_put_bool(whole, "stable_on_imaginary_axis", false);
    /* No explicit method has these, and y' = k y does not split. */
    static const char *const lacking[] = {"a_stable", "l_stable", "algebraically_stable"};
    static const char *const unmeasured[] = {"real_interval", "radius_at_infinity", "error_norm"};
    for (size_t i = 0; i < COUNT_OF(lacking); i++)
        put_finding(&r, lacking[i], (finding){FAILS, NAN, "it is explicit"});
    json_put_number(whole, "stability_angle", 0);
    for (size_t i = 0; i < COUNT_OF(unmeasured); i++)
        put_finding(&r, unmeasured[i], (finding){UNDECIDED, NAN, "it is a splitting method"});
    return whole;
}
