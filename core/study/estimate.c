#include "study/estimate.h"

#include "study/aside.h"
#include "study/divergence.h"

#include <float.h>
#include <string.h>

enum { MOST_RIVALS = 8 };

typedef struct rival {
    const double *y; /* and then the time of that state */
    double share;    /* of the first run's truncation error, that this one has too */
} rival;

/* Rounding errors are random, so two runs may agree by luck. A cheap run gets several rivals. Under
 * control they cost less, and the error is more often that of rounding. */
static size_t rival_count(const summary *first)
{
    const double work = (double)first->evaluations * (double)first->instance->self.dim;
    return work <= (first->plan.control.tolerance != 0 ? 2e7 : 2e6) ? MOST_RIVALS : 1;
}

/* Fixed steps are cut in halves, thirds and so on, for a pair of rivals each. They keep the first
 * run's grid, on which a force may jump. */
static double parts_for(const summary *first, size_t index)
{
    const double k = (double)index;
    return first->plan.control.tolerance != 0 ? 2 + k / MOST_RIVALS : 2 + floor(k / 2);
}

/* The error is e h^p, to within a factor 1 + O(h), or 1 + O(h^2) if the method is symmetric, when
 * the expansion has only even powers. Order 2 serves for any that is unknown, to within a third. */
static double share_of(const run_plan *first, const run_plan *finer, double parts)
{
    const double order = first->control.traits.order;
    if (first->control.tolerance != 0)
        return pow(finer->control.tolerance / first->control.tolerance, order / (order + 1));
    return pow(parts, first->method->order > 0 ? -(double)first->method->order : -2);
}

/* Moves each number that may have been rounded to a neighbour, a pair of rivals in opposite ways.
 * Their mean is unmoved, and its uncertainty is about what rounding the initial state has cost. */
static const double *nudged(const job *j, size_t index)
{
    const size_t dim = j->instance->self.dim;
    double *y = scope_copy(j->scope, j->y0, dim, sizeof *y);
    for (size_t i = 0; i < dim; i++) {
        int exponent;
        const double leading_bits = ldexp(frexp(y[i], &exponent), FLT_MANT_DIG);
        const bool up = __builtin_parityll(i & index / 2) != (int)(index % 2);
        if (leading_bits != floor(leading_bits))
            y[i] = nextafter(y[i], up ? DBL_MAX : -DBL_MAX);
    }
    return y;
}

/* Richardson's estimate against the rivals' mean, with the uncertainty of that mean and the
 * rounding of the result. */
static double component_error(double y, size_t i, const rival *rivals, size_t count)
{
    const double n = (double)count;
    double gap = 0, share = 0, spread = 0;
    for (const rival *r = rivals; r < rivals + count; r++) {
        gap += (y - r->y[i]) / n;
        share += r->share / n;
    }
    const double error = gap / (1 - share);
    for (const rival *r = rivals; count > 1 && r < rivals + count; r++)
        spread = hypot(spread, (y - r->y[i] - error * (1 - r->share)) / sqrt(n * (n - 1)));
    const double median = 0.6745; /* of a normal error's size, in deviations */
    return hypot(hypot(error, median * spread), DBL_EPSILON / 4 * y);
}

static const estimate *unknown(const job *j, estimate *e, const char *failure)
{
    for (size_t i = 0; i < j->instance->self.dim; i++)
        e->errors[i] = NAN;
    e->time_error = NAN;
    warn(j->scope, DOUBT_DIGITS,
         "there is no error estimate, since a run with finer steps failed: %s", failure);
    return e;
}

static const double *with_time(scope *s, const summary *result)
{
    const size_t dim = result->instance->self.dim;
    double *y = memcpy(NEW(s, double, dim + 1), result->y, dim * sizeof *y);
    y[dim] = result->t;
    return y;
}

/* The rivals of a run that has stopped stop where they will, so the error is that of the event. */
static run_plan rival_plan(scope *s, const summary *first, double parts)
{
    run_plan plan = finer_plan(s, first, parts);
    if (first->stopped_by) {
        plan.stop_count = first->plan.stop_count;
        plan.transient = first->plan.transient;
    }
    return plan;
}

/* The same run, had it been asked to end where it did. */
static summary cut_short(scope *s, const summary *first)
{
    summary shortened = *first;
    if (first->stopped_by)
        shortened.plan.span =
            span_until(s, shortened.plan.span.from, shortened.plan.span.step, first->t);
    return shortened;
}

const estimate *estimate_error(const job *j, const summary *first)
{
    scope *s = j->scope;
    const size_t dim = j->instance->self.dim;
    estimate *e = NEW(s, estimate, 1);
    *e = (estimate){NEW(s, double, dim), NAN};
    if (first->t == first->plan.span.from)
        return e;

    const size_t count = rival_count(first);
    rival rivals[MOST_RIVALS];
    const summary shortened = cut_short(s, first);
    trail second = trail_new(s, &shortened);
    for (size_t k = 0; k < count; k++) {
        const double parts = parts_for(first, k);
        const run_plan plan = rival_plan(s, first, parts);
        const double *initial = count > 1 ? nudged(j, k) : j->y0;
        const summary finer = k || first->stopped_by
                                  ? run_aside(j, &plan, initial, NULL, (onlooker){0})
                                  : trail_follow(&second, j, plan, initial);
        if (finer.failure)
            return unknown(j, e, finer.failure);
        if (finer.stopped_by != first->stopped_by)
            return unknown(
                j, e,
                text_of(s, "it does not stop at %s", plan.stops[first->stopped_by - 1].source));
        rivals[k] = (rival){with_time(s, &finer), share_of(&first->plan, &plan, parts)};
    }
    for (size_t i = 0; i < dim; i++)
        e->errors[i] = component_error(first->y[i], i, rivals, count);

    if (first->stopped_by) {
        e->time_error = component_error(first->t, dim, rivals, count);
        const summary finer =
            trail_follow(&second, j, finer_plan(s, &shortened, parts_for(first, 0)), j->y0);
        if (finer.failure)
            return e;
    }
    const divergence found = find_divergence(j, &shortened, &second);
    e->lost_at = found.t;
    if (!isnan(found.t))
        warn(s, DOUBT_DIGITS,
             "no digit is right from about t = %s, where a run with finer steps parts from this "
             "one in %s: the orbit is chaotic, or the steps are too long for this span",
             format_double(found.t).text, state_name(s, j->instance, found.component));
    return e;
}
