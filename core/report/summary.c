#include "report/summary.h"

#include "report/grid.h"

#include <inttypes.h>

static const double *visit(const summary *result, size_t index)
{
    const size_t width = 1 + result->instance->self.dim;
    return (index + 1) * width * sizeof(double) <= result->visits.length
               ? (const double *)(const void *)result->visits.bytes + index * width
               : NULL;
}

static void put_results(json object, const summary *result)
{
    const strings names = result->instance->problem->invariant_names;
    const size_t dim = result->instance->self.dim;
    json_put_number(object, "t", result->plan.span.until);
    json_put_numbers(object, "y", result->y, dim);
    const json invariants = json_put_object(object, "invariants");
    for (size_t k = 0; k < names.count; k++) {
        const json one = json_put_object(invariants, names.items[k]);
        json_put_number(one, "initial", result->trackers[k].initial);
        json_put_number(one, "final", result->trackers[k].final);
        json_put_number(one, "max_error", result->trackers[k].max_error);
        json_put_number(one, "drift", tracker_drift(&result->trackers[k]));
    }
    if (result->parasitic) {
        const json parasitic = json_put_object(object, "parasitic");
        const int64_t grew_at = result->parasitic->grew_at;
        json_put_number(parasitic, "initial", result->parasitic->initial);
        json_put_number(parasitic, "final", result->parasitic->latest);
        json_put_number(parasitic, "max", result->parasitic->largest);
        json_put_number(parasitic, "grew_at",
                        grew_at ? span_time(&result->plan.span, grew_at) : (double)NAN);
    }
    if (result->plan.lyapunov)
        json_put_number(object, "lyapunov", result->lyapunov);
    if (result->plan.section)
        json_put_number(object, "crossings", (double)result->crossings);
    const json visits = visit(result, 0) ? json_put_array(object, "at") : object;
    for (size_t i = 0; visit(result, i); i++) {
        const json one = json_put_object(visits, NULL);
        json_put_number(one, "t", *visit(result, i));
        json_put_numbers(one, "y", visit(result, i) + 1, dim);
    }
}

void summary_put(json object, const summary *result)
{
    const problem *p = result->instance->problem;
    json_put_string(object, "problem", p->name);
    const json parameters = json_put_object(object, "parameters");
    for (size_t k = 0; k < p->parameter_names.count; k++)
        json_put_number(parameters, p->parameter_names.items[k],
                        result->instance->self.parameters[k]);
    json_put_string(object, "method", result->plan.method->name);
    json_put_string(object, "solver", result->solver);
    json_put_string(object, "simd", simd_name(p->simd));
    json_put_number(object, "from", result->plan.span.from);
    json_put_number(object, "step", result->plan.span.step);
    json_put_number(object, "steps", (double)result->plan.span.steps);
    json_put_number(object, "rhs_evaluations", (double)result->evaluations);
    json_put_number(object, "seconds", result->seconds);
    if (!result->failure)
        put_results(object, result);
    json_put_warnings(object, result->warnings);
}

text summary_json(scope *s, const summary *result)
{
    const json object = json_new_object(s);
    summary_put(object, result);
    return json_printed(object);
}

static void add_state(grid *g, const instance *in, double t, const double *y)
{
    enum { MOST_SHOWN = 12 };
    scope *s = g->owner;
    for (size_t i = 0; i < MINIMUM(in->self.dim, MOST_SHOWN); i++)
        grid_pair(g, i ? "" : text_of(s, "t = %s", format_double(t).text),
                  text_of(s, "%s = %s", state_name(s, in, i), format_double(y[i]).text));
    if (in->self.dim > MOST_SHOWN)
        grid_pair(g, "",
                  text_of(s, "and %zu more, which --json and -o give", in->self.dim - MOST_SHOWN));
}

text summary_text(scope *s, const summary *result)
{
    const span *times = &result->plan.span;
    const problem *p = result->instance->problem;
    grid g = {s};
    grid_pair(&g, "run",
              text_of(s, "%s with %s: %" PRId64 " step%s of %s%s", p->name,
                      result->plan.method->name, times->steps, times->steps == 1 ? "" : "s",
                      format_double(times->step).text, times->off_grid ? ", and a side step" : ""));
    grid_pair(&g, "cost",
              text_of(s, "%.3g s, %" PRId64 " evaluations (%.1f a step); solver: %s",
                      result->seconds, result->evaluations,
                      (double)result->evaluations / (double)MAXIMUM(times->steps, 1),
                      result->solver));
    bool shown = false;
    for (size_t i = 0; visit(result, i); i++) {
        add_state(&g, result->instance, *visit(result, i), visit(result, i) + 1);
        shown = *visit(result, i) == times->until;
    }
    if (!shown)
        add_state(&g, result->instance, times->until, result->y);
    for (size_t k = 0; k < p->invariant_names.count; k++)
        grid_pair(&g, p->invariant_names.items[k],
                  text_of(s, "%s at first; largest error %.3e",
                          format_double(result->trackers[k].initial).text,
                          result->trackers[k].max_error));
    if (result->parasitic)
        grid_pair(&g, "parasitic",
                  text_of(s, "%.1e at first; largest %.1e", result->parasitic->initial,
                          result->parasitic->largest));
    if (result->plan.section)
        grid_pair(&g, "crossings", text_of(s, "%" PRId64, result->crossings));
    if (result->plan.lyapunov)
        grid_pair(&g, "lyapunov", format_double(result->lyapunov).text);
    if (journal_doubt(result->warnings))
        grid_pair(&g, "doubtful", "yes: see the warnings");
    text out = text_new(s);
    grid_print(&g, &out, 0);
    return out;
}
