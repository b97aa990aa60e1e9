#include "problem/verify.h"

#include <float.h>

enum { LANES = 2 * GLINT_LANE_GROUP, LARGEST_DIMENSION = 200000 };

/* Each lane has its own state and time, and its own parameters where the interface allows that. */
typedef struct trial {
    scope *scope;
    const instance *instance;
    double t[LANES], *parameters, *y, *slopes;
    double *lane_parameters[LANES], *expected[LANES];
} trial;

static double varied(const instance *in, size_t k, size_t lane)
{
    const glint_parameter *rule = &in->problem->table.parameters[k];
    const double value = in->self.parameters[k],
                 near = value * (1 - 0.01 * (double)lane) + (value == 0) * 0.01 * (double)lane;
    const bool bounded = rule->minimum != 0 || rule->maximum != 0;
    const bool allowed = !bounded || (near >= rule->minimum && near <= rule->maximum);
    return in->self.data || rule->integer || !allowed ? value : near;
}

static bool call_in_lane(const trial *x, glint_rhs *rhs, size_t lane, double *slope)
{
    glint_instance own = x->instance->self;
    own.parameters = x->lane_parameters[lane];
    double *y = slope + own.dim;
    for (size_t i = 0; i < own.dim; i++)
        y[i] = x->y[i * LANES + lane];
    return !rhs(&own, x->t[lane], y, slope);
}

static trial prepare(scope *s, const probes *at)
{
    const instance *in = at->instance;
    const size_t dim = in->self.dim, count = in->problem->parameter_names.count;
    trial x = {.scope = s,
               .instance = in,
               .parameters = NEW(s, double, count *LANES),
               .y = NEW(s, double, dim *LANES),
               .slopes = NEW(s, double, dim *LANES)};
    for (size_t lane = 0; lane < LANES; lane++) {
        const size_t p = (lane + lane / GLINT_LANE_GROUP) % at->count;
        x.t[lane] = at->t[p];
        x.lane_parameters[lane] = NEW(s, double, count);
        for (size_t k = 0; k < count; k++)
            x.parameters[k * LANES + lane] = x.lane_parameters[lane][k] = varied(in, k, lane);
        for (size_t i = 0; i < dim; i++)
            x.y[i * LANES + lane] = at->y[p][i];
        x.expected[lane] = NEW(s, double, 2 * dim);
        if (!call_in_lane(&x, in->problem->plain.rhs, lane, x.expected[lane]))
            x.expected[lane] = NULL;
    }
    return x;
}

/* Rounding may differ, by an amount that the component's size in the other lanes suggests. */
static const char *compare_slopes(const trial *x, const char *form)
{
    for (size_t i = 0; i < x->instance->self.dim; i++) {
        double size = DBL_MIN;
        for (size_t lane = 0; lane < LANES; lane++)
            size = fmax(size, x->expected[lane] ? fabs(x->expected[lane][i]) : 0);
        for (size_t lane = 0; lane < LANES; lane++) {
            const double found = x->slopes[i * LANES + lane];
            const double wanted = x->expected[lane] ? x->expected[lane][i] : NAN;
            if (isfinite(wanted) && !(fabs(found - wanted) <= 1e-10 * size))
                return text_of(
                    x->scope, "%s gives %s for dydt[%zu] (%s) in lane %zu, where rhs gives %.15g",
                    form, found == DBL_MAX ? "nothing" : text_of(x->scope, "%.15g", found), i,
                    state_name(x->scope, x->instance, i), lane, wanted);
        }
    }
    return NULL;
}

static const char *kernel_fault(const trial *x, const glint_kernel *kernel, const char *label)
{
    const size_t dim = x->instance->self.dim;
    double *slope = NEW(x->scope, double, 2 * dim);
    for (size_t lane = 0; lane < LANES; lane++) {
        const bool defined = call_in_lane(x, kernel->rhs, lane, slope);
        for (size_t i = 0; i < dim; i++)
            x->slopes[i * LANES + lane] = defined ? slope[i] : NAN;
    }
    const char *fault = compare_slopes(x, text_of(x->scope, "rhs%s", label));
    if (fault || !kernel->rhs_lanes)
        return fault;
    for (size_t i = 0; i < dim * LANES; i++)
        x->slopes[i] = DBL_MAX;
    kernel->rhs_lanes(&x->instance->self, &(glint_lanes){LANES, x->t, x->parameters}, x->y,
                      x->slopes);
    return compare_slopes(x, text_of(x->scope, "rhs_lanes%s", label));
}

check verify_lanes(scope *s, const probes *at)
{
    static const char name[] = "batched form";
    const problem *p = at->instance->problem;
    if (!p->plain.rhs_lanes && !p->table.kernels)
        return (check){name, CHECK_SKIPPED, "none given; GLINT_VECTORIZE adds one"};
    if (at->instance->self.dim > LARGEST_DIMENSION)
        return (check){name, CHECK_SKIPPED, "it is not used at this dimension"};
    const trial x = prepare(s, at);
    const char *fault = kernel_fault(&x, &p->plain, "");
    for (const glint_kernel *kernel = p->table.kernels; !fault && kernel && kernel->rhs; kernel++)
        if (simd_available(kernel->simd))
            fault = kernel_fault(&x, kernel, text_of(s, " for %s", simd_name(kernel->simd)));
    return fault ? (check){name, CHECK_FAILED, fault}
                 : (check){name, CHECK_PASSED, "agrees with rhs"};
}
