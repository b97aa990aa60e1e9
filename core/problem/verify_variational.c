#include "base/random.h"
#include "problem/jacobian.h"
#include "problem/verify_trial.h"

#include <string.h>

/* The lanes of a trial, each with a tangent vector, and what a kernel should make of them. */
typedef struct vector_trial {
    lane_trial lanes;
    double *state, *expected;
    double *room; /* for the error of a Jacobian by differences */
} vector_trial;

static void expect_product(const vector_trial *x, size_t lane)
{
    const lane_trial *orbit = &x->lanes;
    const glint_instance *self = &orbit->selves[lane];
    const glint_problem *table = &orbit->instance->problem->table;
    const size_t dim = self->dim;
    scope *work = scope_child(orbit->scope);
    jacobian *j = jacobian_new(work, table, self);
    double *y = NEW(work, double, dim);
    for (size_t i = 0; i < dim; i++)
        y[i] = orbit->y[i * TRIAL_LANES + lane];
    const bool defined = jacobian_update(j, orbit->t[lane], y);
    for (size_t i = 0; i < dim; i++) {
        const pattern_row row = pattern_row_of(&self->structure, dim, i);
        double sum = defined ? 0 : NAN, size = fabs(orbit->expected[i * TRIAL_LANES + lane]);
        for (size_t k = row.first; k < row.end; k++) {
            const double term =
                j->values[k] * x->state[(dim + pattern_column(&row, k)) * TRIAL_LANES + lane];
            sum += term;
            size += fabs(term);
        }
        x->expected[(dim + i) * TRIAL_LANES + lane] = sum;
        x->room[i] = fmax(x->room[i], isfinite(size) ? (table->jacobian ? 1e-9 : 1e-3) * size : 0);
    }
    scope_close(work);
}

static vector_trial vector_trial_new(scope *s, const probes *at)
{
    const size_t dim = at->instance->self.dim, half = dim * TRIAL_LANES;
    const vector_trial x = {lane_trial_new(s, at), unwritten_rows(s, 2 * dim),
                            unwritten_rows(s, 2 * dim), NEW(s, double, dim)};
    memcpy(x.state, x.lanes.y, half * sizeof *x.state);
    memcpy(x.expected, x.lanes.expected, half * sizeof *x.expected);
    uint64_t seed = 3;
    for (size_t k = 0; k < half; k++)
        x.state[half + k] = at->scale[k / TRIAL_LANES] * random_signed(&seed);
    for (size_t lane = 0; lane < TRIAL_LANES; lane++)
        expect_product(&x, lane);
    return x;
}

static const char *rates_fault(const vector_trial *x, const char *form, const double *rates)
{
    const instance *in = x->lanes.instance;
    scope *s = x->lanes.scope;
    const size_t dim = in->self.dim;
    const char *fault = NULL;
    for (size_t i = 0; !fault && i < dim; i++)
        fault = lane_trial_fault(&x->lanes, form, i, rates + i * TRIAL_LANES);
    for (size_t k = dim * TRIAL_LANES; !fault && k < 2 * dim * TRIAL_LANES; k++) {
        const size_t i = k / TRIAL_LANES - dim;
        if (isfinite(x->expected[k]) && !(fabs(rates[k] - x->expected[k]) <= x->room[i]))
            fault = text_of(s, "%s gives %s for dydt[%zu] (the tangent's %s), where J d is %.9g",
                            form, rates[k] == UNWRITTEN ? "nothing" : text_of(s, "%.9g", rates[k]),
                            dim + i, state_name(s, in, i), x->expected[k]);
    }
    return fault;
}

static const char *kernel_fault(const vector_trial *x, const glint_kernel *kernel)
{
    const lane_trial *orbit = &x->lanes;
    scope *s = orbit->scope;
    const size_t width = 2 * orbit->instance->self.dim;
    const char *set = simd_name(kernel->simd);
    double *rates = unwritten_rows(s, width);
    lane_trial_apply(orbit, kernel->rhs, width, x->state, rates);
    const char *fault = rates_fault(x, text_of(s, "the kernel for %s", set), rates);
    if (fault || !kernel->rhs_lanes)
        return fault;
    rates = unwritten_rows(s, width);
    kernel->rhs_lanes(&orbit->instance->self,
                      &(glint_lanes){TRIAL_LANES, orbit->t, orbit->parameters}, x->state, rates);
    return rates_fault(x, text_of(s, "the batched kernel for %s", set), rates);
}

check verify_variational(scope *s, const probes *at)
{
    static const char name[] = "variational";
    const instance *in = at->instance;
    if (pattern_size(&in->self.structure, in->self.dim) > LARGEST_TRIAL)
        return (check){name, CHECK_SKIPPED, "the problem is too large"};
    const vector_trial x = vector_trial_new(s, at);
    const char *fault = NULL;
    for (const glint_kernel *each = in->problem->table.variational; !fault && each->rhs; each++)
        if (simd_available(each->simd))
            fault = kernel_fault(&x, each);
    return fault ? (check){name, CHECK_FAILED, fault}
                 : (check){name, CHECK_PASSED, "agrees with rhs and its Jacobian"};
}
