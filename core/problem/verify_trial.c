#include "problem/verify_trial.h"

static double varied(const instance *in, size_t k, size_t lane)
{
    const glint_parameter *rule = &in->problem->table.parameters[k];
    const double value = in->self.parameters[k],
                 near = value * (1 - 0.01 * (double)lane) + (value == 0) * 0.01 * (double)lane;
    const bool bounded = rule->minimum != 0 || rule->maximum != 0;
    const bool allowed = !bounded || (near >= rule->minimum && near <= rule->maximum);
    return in->self.data || rule->integer || !allowed ? value : near;
}

lane_trial lane_trial_new(scope *s, const probes *at)
{
    const instance *in = at->instance;
    const size_t dim = in->self.dim, count = in->problem->parameter_names.count;
    lane_trial x = {.scope = s,
                    .instance = in,
                    .parameters = unwritten_rows(s, count),
                    .y = unwritten_rows(s, dim),
                    .expected = unwritten_rows(s, dim)};
    for (size_t lane = 0; lane < TRIAL_LANES; lane++) {
        const size_t p = (lane + lane / GLINT_LANE_GROUP) % at->count;
        double *parameters = NEW(s, double, count);
        for (size_t k = 0; k < count; k++)
            x.parameters[k * TRIAL_LANES + lane] = parameters[k] = varied(in, k, lane);
        for (size_t i = 0; i < dim; i++)
            x.y[i * TRIAL_LANES + lane] = at->y[p][i];
        x.t[lane] = at->t[p];
        x.selves[lane] = in->self;
        x.selves[lane].parameters = parameters;
    }
    lane_trial_evaluate(&x, in->problem->plain.rhs, x.expected);
    return x;
}

void lane_trial_evaluate(const lane_trial *x, glint_rhs *rhs, double *slopes)
{
    lane_trial_apply(x, rhs, x->instance->self.dim, x->y, slopes);
}

void lane_trial_apply(const lane_trial *x, glint_rhs *rhs, size_t dim, const double *states,
                      double *slopes)
{
    double *y = NEW(x->scope, double, dim), *slope = NEW(x->scope, double, dim);
    for (size_t lane = 0; lane < TRIAL_LANES; lane++) {
        for (size_t i = 0; i < dim; i++) {
            y[i] = states[i * TRIAL_LANES + lane];
            slope[i] = UNWRITTEN;
        }
        const bool failed = rhs(&x->selves[lane], x->t[lane], y, slope);
        for (size_t i = 0; i < dim; i++)
            slopes[i * TRIAL_LANES + lane] = failed ? NAN : slope[i];
    }
}

double *unwritten_rows(scope *s, size_t count)
{
    double *rows = NEW(s, double, TRIAL_LANES *count);
    for (size_t i = 0; i < count * TRIAL_LANES; i++)
        rows[i] = UNWRITTEN;
    return rows;
}

/* Rounding may differ, by an amount that the size in the other lanes suggests. */
size_t differing_lane(const double *found, const double *wanted)
{
    double size = DBL_MIN;
    for (size_t lane = 0; lane < TRIAL_LANES; lane++)
        size = fmax(size, isfinite(wanted[lane]) ? fabs(wanted[lane]) : 0);
    for (size_t lane = 0; lane < TRIAL_LANES; lane++)
        if (isfinite(wanted[lane]) && !(fabs(found[lane] - wanted[lane]) <= 1e-10 * size))
            return lane;
    return TRIAL_LANES;
}

const char *lane_trial_fault(const lane_trial *x, const char *form, size_t component,
                             const double *found)
{
    const double *wanted = x->expected + component * TRIAL_LANES;
    const size_t lane = differing_lane(found, wanted);
    if (lane == TRIAL_LANES)
        return NULL;
    return text_of(x->scope, "%s gives %s for dydt[%zu] (%s) in lane %zu, where rhs gives %.15g",
                   form,
                   found[lane] == UNWRITTEN ? "nothing" : text_of(x->scope, "%.15g", found[lane]),
                   component, state_name(x->scope, x->instance, component), lane, wanted[lane]);
}
