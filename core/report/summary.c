#include "report/summary.h"

#include "job/stepping.h"
#include "report/grid.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_SHOWN = 12 }; /* components */

static const double *visit(const summary *result, size_t index)
{
    const size_t width = 1 + result->instance->self.dim;
    return (index + 1) * width * sizeof(double) <= result->visits.length
               ? (const double *)(const void *)result->visits.bytes + index * width
               : NULL;
}

static void put_outputs(json object, const readout *outputs, double t, const double *y)
{
    if (!outputs || !outputs->list->names.count)
        return;
    const json named = json_put_object(object, "outputs");
    const double *values = readout_at(outputs, t, y);
    for (size_t k = 0; k < outputs->list->names.count; k++)
        json_put_number(named, outputs->list->names.items[k], values[k]);
}

static void put_chaos(json object, const chaos_plan *asked, const double *indicators)
{
    if (asked->lyapunov)
        json_put_number(object, "lyapunov", *indicators);
    if (asked->exponents)
        json_put_numbers(object, "lyapunov_spectrum", indicators + 1, asked->exponents);
    if (asked->megno)
        json_put_number(object, "megno", indicators[megno_place(asked)]);
    if (asked->sali)
        json_put_number(object, "sali", indicators[sali_place(asked)]);
}

static void put_results(json object, const summary *result)
{
    const strings names = result->instance->problem->invariant_names;
    const size_t dim = result->instance->self.dim;
    json_put_number(object, "t", result->t);
    if (result->plan.stop_count)
        json_put_bool(object, "stopped", result->stopped_by);
    if (result->stopped_by)
        json_put_number(object, "stopped_by", (double)result->stopped_by);
    json_put_numbers(object, "y", result->y, dim);
    if (result->estimate) {
        json_put_numbers(object, "error_estimate", result->estimate->errors, dim);
        json_put_number(object, "digits_lost_at", result->estimate->lost_at);
        if (result->stopped_by)
            json_put_number(object, "t_error_estimate", result->estimate->time_error);
    }
    const json invariants = json_put_object(object, "invariants");
    for (size_t k = 0; k < names.count; k++) {
        const json one = json_put_object(invariants, names.items[k]);
        json_put_number(one, "initial", result->trackers[k].initial);
        json_put_number(one, "final", result->trackers[k].final);
        json_put_number(one, "max_error", result->trackers[k].max_error);
        json_put_number(one, "drift", tracker_drift(&result->trackers[k]));
    }
    put_outputs(object, result->outputs, result->t, result->y);
    if (result->parasitic) {
        const json parasitic = json_put_object(object, "parasitic");
        json_put_number(parasitic, "initial", result->parasitic->initial);
        json_put_number(parasitic, "final", result->parasitic->latest);
        json_put_number(parasitic, "max", result->parasitic->largest);
        json_put_number(parasitic, "grew_at", result->grew_at);
    }
    put_chaos(object, &result->plan.chaos, result->indicators);
    if (result->plan.section)
        json_put_number(object, "crossings", (double)result->crossings);
    const json visits = visit(result, 0) ? json_put_array(object, "at") : object;
    for (size_t i = 0; visit(result, i); i++) {
        const json one = json_put_object(visits, NULL);
        json_put_number(one, "t", *visit(result, i));
        json_put_numbers(one, "y", visit(result, i) + 1, dim);
        put_outputs(one, result->outputs, *visit(result, i), visit(result, i) + 1);
    }
}

void summary_put_stepping(json object, const run_plan *plan, int64_t steps)
{
    json_put_number(object, "step",
                    plan->clock.step != 0  ? copysign(plan->clock.step, plan->span.step)
                    : plan_is_uneven(plan) ? (double)NAN
                                           : plan->span.step);
    if (plan->control.tolerance != 0)
        json_put_number(object, "tolerance", plan->control.tolerance);
    if (plan->clock.step != 0)
        json_put_string(object, "clock", plan->clock.rate->source);
    json_put_number(object, "steps", (double)steps);
}

/* A run that failed before it began has only its plan. */
static const char *method_name(const summary *result)
{
    return result->method ? result->method : result->plan.method->name;
}

void summary_put(json object, const summary *result)
{
    const problem *p = result->instance->problem;
    json_put_string(object, "problem", p->name);
    const json parameters = json_put_object(object, "parameters");
    for (size_t k = 0; k < p->parameter_names.count; k++)
        json_put_number(parameters, p->parameter_names.items[k],
                        result->instance->self.parameters[k]);
    json_put_string(object, "method", method_name(result));
    json_put_string(object, "solver", result->solver);
    json_put_string(object, "simd", simd_name(p->simd));
    json_put_number(object, "from", result->plan.span.from);
    const bool uneven = plan_is_uneven(&result->plan);
    summary_put_stepping(object, &result->plan,
                         uneven || result->stopped_by ? result->steps : result->plan.span.steps);
    if (uneven) {
        json_put_number(object, "rejected", (double)result->rejected);
        json_put_number(object, "least_step", result->least_step);
        json_put_number(object, "greatest_step", result->greatest_step);
    }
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
    scope *s = g->owner;
    for (size_t i = 0; i < MINIMUM(in->self.dim, MOST_SHOWN); i++)
        grid_pair(g, i ? "" : text_of(s, "t = %s", format_double(t).text),
                  text_of(s, "%s = %s", state_name(s, in, i), format_double(y[i]).text));
    if (in->self.dim > MOST_SHOWN)
        grid_pair(g, "",
                  text_of(s, "and %zu more, which --json and -o give", in->self.dim - MOST_SHOWN));
}

static void add_outputs(grid *g, const readout *outputs, double t, const double *y)
{
    const strings names = outputs->list->names;
    const double *values = readout_at(outputs, t, y);
    for (size_t k = 0; k < MINIMUM(names.count, MOST_SHOWN); k++)
        grid_pair(g, k ? "" : "outputs",
                  text_of(g->owner, "%s = %s", names.items[k], format_double(values[k]).text));
    if (names.count > MOST_SHOWN)
        grid_pair(g, "", text_of(g->owner, "and %zu more", names.count - MOST_SHOWN));
}

static void add_steps(grid *g, const summary *result)
{
    scope *s = g->owner;
    const run_plan *plan = &result->plan;
    const bool moved = strcmp(method_name(result), plan->method->name) != 0;
    const char *who =
                   text_of(s, "%s with %s%s%s", result->instance->problem->name, plan->method->name,
                           moved ? ", then " : "", moved ? result->method : ""),
               *steps =
                   text_of(s, "%" PRId64 " step%s", result->steps, result->steps == 1 ? "" : "s");
    if (!plan_is_uneven(plan)) {
        grid_pair(g, "run",
                  text_of(s, "%s: %s of %s%s", who, steps, format_double(plan->span.step).text,
                          plan->span.off_grid && !result->stopped_by ? ", and a side step" : ""));
        return;
    }
    grid_pair(g, "run", text_of(s, "%s: %s at %s", who, steps, describe_stepping(s, plan)));
    if (result->greatest_step > 0)
        grid_pair(g, "steps",
                  text_of(s, "from %.3g to %.3g%s", result->least_step, result->greatest_step,
                          plan->clock.step != 0
                              ? " in t"
                              : text_of(s, "; %" PRId64 " rejected", result->rejected)));
}

static void add_estimate(grid *g, const instance *in, const estimate *e)
{
    scope *s = g->owner;
    const char *label = "error_estimate";
    if (isnan(*e->errors)) {
        grid_pair(g, label, "none: a run with finer steps failed");
        return;
    }
    double rest = 0;
    for (size_t i = 0; i < in->self.dim; i++)
        if (i < MOST_SHOWN)
            grid_pair(g, i ? "" : label,
                      text_of(s, "%s: %.1e", state_name(s, in, i), e->errors[i]));
        else
            rest = fmax(rest, e->errors[i]);
    if (in->self.dim > MOST_SHOWN)
        grid_pair(g, "", text_of(s, "the rest: at most %.1e", rest));
    if (e->time_error > 0)
        grid_pair(g, "", text_of(s, "t: %.1e", e->time_error));
    if (!isnan(e->lost_at))
        grid_pair(
            g, "",
            text_of(s, "no digit is right, from about t = %s", format_double(e->lost_at).text));
}

text summary_text(scope *s, const summary *result)
{
    const problem *p = result->instance->problem;
    grid g = {s};
    add_steps(&g, result);
    grid_pair(&g, "cost",
              text_of(s, "%.3g s, %" PRId64 " evaluations (%.1f a step); solver: %s",
                      result->seconds, result->evaluations,
                      (double)result->evaluations / (double)MAXIMUM(result->steps, 1),
                      result->solver));
    if (result->plan.stop_count)
        grid_pair(&g, "stopped",
                  result->stopped_by
                      ? text_of(s, "at %s",
                                printable(s, result->plan.stops[result->stopped_by - 1].source))
                      : "no");
    bool shown = false;
    for (size_t i = 0; visit(result, i); i++) {
        add_state(&g, result->instance, *visit(result, i), visit(result, i) + 1);
        shown = *visit(result, i) == result->t;
    }
    if (!shown)
        add_state(&g, result->instance, result->t, result->y);
    if (result->outputs)
        add_outputs(&g, result->outputs, result->t, result->y);
    if (result->estimate)
        add_estimate(&g, result->instance, result->estimate);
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
    strings indicators = {0};
    chaos_add_names(s, &result->plan.chaos, &indicators);
    for (size_t k = 0; k < indicators.count; k++)
        grid_pair(&g, indicators.items[k], format_double(result->indicators[k]).text);
    if (journal_doubt(result->warnings))
        grid_pair(&g, "doubtful", "yes: see the warnings");
    text out = text_new(s);
    grid_print(&g, &out, 0);
    return out;
}
