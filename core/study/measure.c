#include "study/measure.h"

#include "job/stepping.h"
#include "study/aside.h"
#include "study/trial.h"

#include <float.h>

/* The largest difference in a component. */
static double distance(const comparison *c, const double *a, const double *b)
{
    double largest = 0;
    for (size_t i = 0; i < c->job->instance->self.dim; i++)
        largest = fmax(largest, fabs(a[i] - b[i]));
    return largest;
}

static bool moves(const comparison *c, size_t i)
{
    for (const trial *t = c->trials; t < c->trials + trial_count(c); t++)
        if (!t->summary.failure && t->summary.y[i] != c->job->y0[i])
            return true;
    return false;
}

/* The largest size, at either end, of a component that moves. A constant has no error. */
static double moving_size(const comparison *c, const double *y)
{
    const double *y0 = c->job->y0;
    double largest = 0;
    for (size_t i = 0; y && i < c->job->instance->self.dim; i++)
        if (y[i] != y0[i] || moves(c, i))
            largest = fmax(largest, fmax(fabs(y[i]), fabs(y0[i])));
    return largest;
}

static double least_error(const comparison *c, const double *y)
{
    double least = INFINITY;
    for (const trial *t = c->trials; t < c->trials + trial_count(c); t++)
        if (!t->summary.failure)
            least = fmin(least, distance(c, t->summary.y, y));
    return least;
}

/* Halves the step until the result is far better than any trial's, or stops improving. Its steps
 * are no trial's, so that the same method cannot seem to have no error. */
static summary find_reference(comparison *c, const method *reference)
{
    summary best = {0};
    c->uncertainty = INFINITY;
    for (size_t level = 0; level <= c->levels + 1; level++) {
        const run_plan plan = trial_plan(c->job, reference, 0.8 * exp2(-(double)level));
        const summary finer = trial_run(c, &plan, NULL).summary;
        if (finer.failure)
            continue;
        const double last = c->uncertainty;
        c->uncertainty = best.y ? distance(c, finer.y, best.y) : (double)INFINITY;
        best = finer;
        if (c->uncertainty <= 1e-3 * least_error(c, best.y) ||
            (c->uncertainty > last / 2 && level + 1 >= c->levels / 2))
            break;
    }
    return best;
}

/* As a run of that method would have it, if nothing asked for less than the default. */
static run_plan controlled_plan(const job *j, const method *reference)
{
    options asked = *j->options;
    asked.given[OPT_METHOD] = asked.given[OPT_REFERENCE];
    asked.given[OPT_TOLERANCE] = (strings){0};
    problem plain = *j->instance->problem;
    plain.table.method = NULL;
    plain.table.tolerance = 0;
    run_plan plan = trial_plan(j, reference, 1);
    control_steps(j->scope, &asked, &plain, &plan);
    return plan;
}

static summary find_controlled_reference(comparison *c, const method *reference)
{
    const job *j = c->job;
    run_plan plan = controlled_plan(j, reference);
    c->uncertainty = INFINITY;
    const summary first = trial_run(c, &plan, NULL).summary;
    if (first.failure)
        return (summary){0};
    plan = finer_plan(j->scope, &first, 2);
    const summary finer = trial_run(c, &plan, NULL).summary;
    if (!finer.failure)
        c->uncertainty = distance(c, finer.y, first.y);
    return finer;
}

static void choose_yardstick(comparison *c, const summary *reference)
{
    scope *s = c->job->scope;
    const strings invariants = c->job->instance->problem->invariant_names;
    const double size = moving_size(c, reference->y);
    if (reference->y && c->uncertainty <= 1e-6 * size) {
        c->yardstick = BY_STATE;
        c->uncertainty = fmax(c->uncertainty, DBL_EPSILON * size);
        c->remark =
            text_of(s,
                    "The error is the largest in the final state, against %s at %s, which is "
                    "good to %.1e.",
                    reference->method, describe_stepping(s, &reference->plan), c->uncertainty);
        return;
    }
    c->yardstick = invariants.count ? BY_INVARIANT : BY_NOTHING;
    c->remark = invariants.count
                    ? text_of(s, "The error is the largest in %s.", invariants.items[0])
                    : "There is no invariant to measure an error by.";
    warn(s, NOTE_UNCHECKED,
         "the reference solution changes by %.1e with finer steps, as in chaos or with too "
         "rough a reference, so the state's error means nothing over this span; %s",
         c->uncertainty,
         invariants.count ? text_of(s, "the error in %s is used", invariants.items[0])
                          : "shorten it");
}

/* Under control the steps are compared by their number, once that has grown enough to tell. */
static double observed_order(const comparison *c, const trial *coarse, const trial *fine)
{
    const double ratio =
        is_controlled(c) ? (double)fine->summary.steps / (double)coarse->summary.steps : 2;
    return ratio > 1.1 ? log2(coarse->error / fine->error) / log2(ratio) : (double)NAN;
}

void comparison_measure(comparison *c, const method *reference)
{
    const summary exact =
        (is_controlled(c) ? find_controlled_reference : find_reference)(c, reference);
    choose_yardstick(c, &exact);
    for (size_t i = 0; i < trial_count(c) && c->yardstick != BY_NOTHING; i++) {
        trial *t = &c->trials[i];
        if (t->summary.failure)
            continue;
        const tracker *first = t->summary.trackers;
        t->error = c->yardstick == BY_STATE ? distance(c, t->summary.y, exact.y) : first->max_error;
        /* An error near the noise shows no order. */
        const double walk = 10 + sqrt((double)t->summary.steps) / 4;
        const double noise =
            c->yardstick == BY_STATE ? c->uncertainty : walk * DBL_EPSILON * fabs(first->initial);
        if (i > 0 && t[-1].summary.plan.method == t->summary.plan.method && t->error > 10 * noise)
            t->order = observed_order(c, t - 1, t);
    }
}
