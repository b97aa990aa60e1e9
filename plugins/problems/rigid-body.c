/* Euler's equations m' = m x w for the angular momentum m in the body's frame, where w_i = m_i /
 * I_i. */
#include <glint/plugin.h>

enum { DIM = 3 };

static inline double coupling(const double *inertia, size_t i)
{
    return 1 / inertia[(i + 2) % DIM] - 1 / inertia[(i + 1) % DIM];
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = coupling(self->parameters, 0) * y[1] * y[2];
    dydt[1] = coupling(self->parameters, 1) * y[2] * y[0];
    dydt[2] = coupling(self->parameters, 2) * y[0] * y[1];
    return 0;
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*J)[DIM] = (double(*)[DIM])values;
    for (size_t i = 0; i < DIM; i++) {
        const size_t j = (i + 1) % DIM, k = (i + 2) % DIM;
        J[i][j] = coupling(self->parameters, i) * y[k];
        J[i][k] = coupling(self->parameters, i) * y[j];
    }
    return 0;
}

static double energy(const glint_instance *self, double t, const double *y)
{
    const double *inertia = self->parameters;
    return (y[0] * y[0] / inertia[0] + y[1] * y[1] / inertia[1] + y[2] * y[2] / inertia[2]) / 2;
}

static double momentum_squared(const glint_instance *self, double t, const double *y)
{
    return y[0] * y[0] + y[1] * y[1] + y[2] * y[2];
}

static void initial(const glint_instance *self, double *y)
{
    y[0] = cos(1.1);
    y[2] = sin(1.1);
}

static const char *const names[] = {"m1", "m2", "m3", NULL};
static const glint_parameter parameters[] = {{.name = "I1",
                                              .value = 2,
                                              .minimum = 1e-100,
                                              .maximum = 1e100,
                                              .description = "moment of inertia"},
                                             {.name = "I2",
                                              .value = 1,
                                              .minimum = 1e-100,
                                              .maximum = 1e100,
                                              .description = "moment of inertia"},
                                             {.name = "I3",
                                              .value = 2.0 / 3,
                                              .minimum = 1e-100,
                                              .maximum = 1e100,
                                              .description = "moment of inertia"},
                                             {0}};
static const glint_invariant invariants[] = {{"H", energy}, {"L2", momentum_squared}, {0}};

GLINT_VECTORIZE(kernels, rhs, DIM, 3);
GLINT_PROBLEM(.name = "rigid-body",
              .description = "A free rigid body, with two quadratic invariants", .dim = DIM,
              .rhs = rhs, .state_names = names, .parameters = parameters, .invariants = invariants,
              .initial = initial, .step = 0.1, .until = 1e3, .jacobian = jacobian,
              .kernels = kernels);
