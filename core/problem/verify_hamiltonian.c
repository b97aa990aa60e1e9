/* Along any direction, H must change at the rate that f and `hamiltonian_by_t` imply. */
#include "problem/verify.h"

#include "base/random.h"

#include <float.h>

static const double DISTANCE = 1e-5; /* as a share of each component's size */

typedef struct ray {
    const instance *instance;
    double t, *y;
    double dt, *dy, *moved;
} ray;

static double value_at(const ray *r, double distance)
{
    const glint_instance *self = &r->instance->self;
    for (size_t i = 0; i < self->dim; i++)
        r->moved[i] = r->y[i] + distance * r->dy[i];
    return r->instance->problem->table.hamiltonian(self, r->t + distance * r->dt, r->moved);
}

static double difference(const ray *r, double distance)
{
    return (value_at(r, distance) - value_at(r, -distance)) / (2 * distance);
}

/* `size` is that of the terms of the expected rate. */
static bool disagrees(const ray *r, double expected, double size)
{
    const double found = difference(r, DISTANCE), doubt = fabs(found - difference(r, 3 * DISTANCE)),
                 noise = 64 * DBL_EPSILON * (fabs(value_at(r, 0)) + size) / DISTANCE;
    return !isfinite(value_at(r, 0)) || fabs(found - expected) > 1e-6 * size + 4 * doubt + noise;
}

check verify_hamiltonian(scope *s, const probes *at)
{
    const instance *in = at->instance;
    const glint_problem *table = &in->problem->table;
    const size_t dim = in->self.dim, half = dim / 2;
    if (dim % 2)
        return (check){"hamiltonian", CHECK_FAILED, "the dimension is odd"};
    double *dy = NEW(s, double, dim), *still = NEW(s, double, dim), *moved = NEW(s, double, dim);
    uint64_t seed = 3;
    for (size_t p = 0; p < at->count; p++) {
        double expected = 0, size = 0;
        for (size_t i = 0; i < dim; i++) {
            dy[i] = at->scale[i] * random_signed(&seed);
            const double term =
                dy[i] * (i < half ? at->slope[p][i + half] : -at->slope[p][i - half]);
            expected += term;
            size += fabs(term);
        }
        const double t = at->t[p], by_t = table->hamiltonian_by_t
                                              ? t * table->hamiltonian_by_t(&in->self, t, at->y[p])
                                              : 0;
        if (disagrees(&(ray){in, t, at->y[p], 0, dy, moved}, expected, size))
            return (check){"hamiltonian", CHECK_FAILED,
                           "f is not (-dH/dq, dH/dp), with all the momenta first"};
        if (disagrees(&(ray){in, t, at->y[p], t, still, moved}, by_t, size + fabs(by_t)))
            return (check){"hamiltonian", CHECK_FAILED,
                           "`hamiltonian_by_t` is missing, or is not dH/dt"};
    }
    return (check){"hamiltonian", CHECK_PASSED, "its derivatives agree with f"};
}
