#include "report/optimum.h"

#include "report/analysis.h"

/* Errors of different orders cannot be compared. */
static double given_error(const search_record *found)
{
    const analysis *a = found->given;
    return a->has_order && a->order.order == found->best.order ? error_norm(a) : (double)NAN;
}

text optimum_text(scope *s, const search_record *found)
{
    const optimum *best = &found->best;
    const strings names = found->family->parameters.names;
    grid figures = {s}, values = {s};
    grid_pair(&figures, "order", text_of(s, "%d", best->order));
    grid_pair(&figures, "error norm",
              isnan(given_error(found))
                  ? text_of(s, "%.6g", best->error_norm)
                  : text_of(s, "%.6g, from %.6g", best->error_norm, given_error(found)));
    grid_pair(&figures, "claims", text_of(s, "all hold%s", closeness(s, best->residual)));
    grid_pair(&figures, "starts",
              text_of(s, "%zu, of which %zu met the claims and %zu reached this error",
                      found->starts, found->confirmed, found->agreeing));
    for (size_t k = 0; k < names.count; k++)
        grid_pair(&values, names.items[k], format_real(best->x.entries[k], 17).text);
    text out = text_new(s);
    text_add(&out, "The best member found of %s\n\n", printable(s, found->family->name));
    grid_print(&values, &out, 2);
    text_add(&out, "\n");
    grid_print(&figures, &out, 2);
    return out;
}

text optimum_json(scope *s, const search_record *found, text document, const journal *warnings)
{
    const optimum *best = &found->best;
    const json whole = json_new_object(s);
    json_put_string(whole, "method", found->family->name);
    analysis_put_parameters(whole, (named_reals){found->family->parameters.names, best->x.entries});
    json_put_number(whole, "order", best->order);
    json_put_number(whole, "error_norm", best->error_norm);
    json_put_number(whole, "initial_error_norm", given_error(found));
    json_put_number(whole, "residual", best->residual);
    json_put_number(whole, "starts", (double)found->starts);
    json_put_number(whole, "confirmed_starts", (double)found->confirmed);
    json_put_number(whole, "agreeing_starts", (double)found->agreeing);
    json_put_string(whole, "document", document.bytes);
    json_put_warnings(whole, warnings);
    return json_printed(whole);
}
