#include "problem/verify.h"

#include "base/random.h"

#include <float.h>

static double *typical_sizes(scope *s, size_t dim, const double *y)
{
    double *scale = NEW(s, double, dim), largest = 0, smallest = INFINITY;
    for (size_t i = 0; y && i < dim; i++)
        if (y[i] != 0) {
            largest = fmax(largest, fabs(y[i]));
            smallest = fmin(smallest, fabs(y[i]));
        }
    const double usual = largest > 0 ? fmax(smallest, 1e-3 * largest) : 1;
    for (size_t i = 0; i < dim; i++)
        scale[i] = y && fabs(y[i]) > 1e-12 * largest ? fabs(y[i]) : usual;
    return scale;
}

/* Evaluates f twice over different leftovers. Returns the fault, or NULL. */
static const char *output_fault(scope *s, const instance *in, double t, const double *y,
                                double *slope)
{
    const size_t dim = in->self.dim;
    const double marks[] = {0x1.23456789abcdep+600, -0x1.edcba98765432p+500};
    double *again = NEW(s, double, dim + 1);
    for (size_t i = 0; i <= dim; i++) {
        slope[i] = marks[0];
        again[i] = marks[1];
    }
    if (!instance_slope(in, t, y, slope) || !instance_slope(in, t, y, again)) {
        slope[0] = NAN;
        return NULL;
    }
    if (slope[dim] != marks[0])
        return text_of(s, "rhs writes dydt[%zu], past the end", dim);
    for (size_t i = 0; i < dim; i++)
        if (slope[i] != again[i] && !(isnan(slope[i]) && isnan(again[i])))
            return text_of(s, "dydt[%zu] (%s) %s", i, state_name(s, in, i),
                           slope[i] == marks[0]
                               ? "is never written"
                               : "depends on what was there before, or on earlier calls");
    return NULL;
}

static bool all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

/* The fastest relative rate of change of a component at a probe. */
static double pace_at(const probes *at, size_t p)
{
    double pace = 0;
    for (size_t i = 0; i < at->instance->self.dim; i++)
        pace = fmax(pace, fabs(at->slope[p][i]) / at->scale[i]);
    return pace;
}

static double fastest_pace(const probes *at)
{
    double pace = 0;
    for (size_t p = 0; p < at->count; p++)
        pace = fmax(pace, pace_at(at, p));
    return pace;
}

/* Points outside the domain of f are passed over. A fast problem is probed at early times, since
 * the rounding of a later one would swamp its differences. */
static check gather_probes(scope *s, probes *at, const double *y)
{
    const instance *in = at->instance;
    const size_t dim = in->self.dim;
    uint64_t seed = 1;
    double *point = NULL, *slope = NULL;
    for (int attempt = y ? 0 : 1; attempt < 8 * PROBE_POINTS && at->count < PROBE_POINTS;
         attempt++) {
        point = point ? point : NEW(s, double, dim);
        slope = slope ? slope : NEW(s, double, dim + 1);
        const double spread = attempt ? 0.3 : 0,
                     t = in->problem->table.from +
                         spread * (1 + random_signed(&seed)) / fmax(1, fastest_pace(at) / 30);
        for (size_t i = 0; i < dim; i++)
            point[i] = (y ? y[i] : 1) + spread * at->scale[i] * random_signed(&seed);
        const char *fault = output_fault(s, in, t, point, slope);
        if (fault)
            return (check){"outputs", CHECK_FAILED, fault};
        if (all_finite(slope, dim)) {
            at->t[at->count] = t;
            at->y[at->count] = point;
            at->slope[at->count++] = slope;
            point = slope = NULL;
        } else if (attempt == 0) {
            return (check){"outputs", CHECK_FAILED,
                           "f fails, or is not finite, at the initial state"};
        }
    }
    if (!at->count)
        return (check){"outputs", CHECK_FAILED,
                       "f is finite at none of the states tried; give --y0"};
    return (check){"outputs", CHECK_PASSED, text_of(s, "all written, at %zu states", at->count)};
}

/* The rate of change of the invariant along a direction, by central differences of order 4. */
static double rate_along(const probes *at, size_t p, size_t k, const double *direction, double dt,
                         double *moved)
{
    const glint_instance *self = &at->instance->self;
    double sum = 0;
    for (int j = -2; j <= 2; j += j == -1 ? 2 : 1) {
        for (size_t i = 0; i < self->dim; i++)
            moved[i] = at->y[p][i] + j * dt * direction[i];
        const double weight = j * j == 1 ? 8 * j : -j / 2.0;
        sum += weight *
               at->instance->problem->table.invariants[k].value(self, at->t[p] + j * dt, moved);
    }
    return sum / (12 * dt);
}

/* Along f the terms of the rate must cancel. With their signs scrambled they do not, which shows
 * how large they are. */
static check verify_invariant(scope *s, const probes *at, size_t k)
{
    const glint_invariant *invariant = &at->instance->problem->table.invariants[k];
    const size_t dim = at->instance->self.dim;
    const char *name = text_of(s, "invariant %s", invariant->name);
    double *moved = NEW(s, double, dim), *scrambled = NEW(s, double, dim);
    const double fastest = fastest_pace(at), least_pace = 1e-6 * (fastest > 0 ? fastest : 1);
    uint64_t seed = 2;
    size_t tested = 0;
    for (size_t p = 0; p < at->count; p++) {
        double typical = 0;
        const double dt = 1e-4 / fmax(pace_at(at, p), least_pace),
                     value = invariant->value(&at->instance->self, at->t[p], at->y[p]);
        for (int trial = 0; trial < 4; trial++) {
            for (size_t i = 0; i < dim; i++)
                scrambled[i] = at->slope[p][i] * random_signed(&seed);
            typical = fmax(typical, fabs(rate_along(at, p, k, scrambled, dt, moved)));
        }
        const double rate = rate_along(at, p, k, at->slope[p], dt, moved);
        const double doubt = fabs(rate - rate_along(at, p, k, at->slope[p], 3 * dt, moved));
        const double noise = 16 * DBL_EPSILON * sqrt((double)dim) * fabs(value) / dt;
        tested += isfinite(rate) != 0;
        if (fabs(rate) > 1e-9 * typical + 4 * doubt + noise)
            return (check){name, CHECK_FAILED,
                           text_of(s, "it is not constant: it is %.6g and changes at the rate %.3g",
                                   value, rate)};
    }
    return tested ? (check){name, CHECK_PASSED, "constant along f"}
                  : (check){name, CHECK_FAILED, "it is not finite at any state tried"};
}

checks verify_problem(scope *s, const instance *in, const double *y)
{
    const size_t invariants = in->problem->invariant_names.count;
    checks all = {NEW(s, check, 6 + invariants), 0};
    probes at = {.instance = in, .scale = typical_sizes(s, in->self.dim, y)};
    all.items[all.count++] = gather_probes(s, &at, y);
    if (all.items[0].outcome == CHECK_FAILED)
        return all;
    all.items[all.count++] = verify_jacobian(s, &at);
    all.items[all.count++] = verify_lanes(s, &at);
    if (in->halves)
        all.items[all.count++] = verify_halves(s, &at);
    if (in->problem->table.variational)
        all.items[all.count++] = verify_variational(s, &at);
    if (in->problem->table.hamiltonian)
        all.items[all.count++] = verify_hamiltonian(s, &at);
    for (size_t k = 0; k < invariants; k++)
        all.items[all.count++] = verify_invariant(s, &at, k);
    all.reversal = find_reversal(s, &at);
    return all;
}
