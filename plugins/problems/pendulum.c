/* H = p^2 / 2 - cos q. */
#include <glint/plugin.h>

enum { P, Q, DIM };

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[P] = -sin(y[Q]);
    dydt[Q] = y[P];
    return 0;
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*J)[DIM] = (double(*)[DIM])values;
    J[P][Q] = -cos(y[Q]);
    J[Q][P] = 1;
    return 0;
}

static double energy(const glint_instance *self, double t, const double *y)
{
    return y[P] * y[P] / 2 - cos(y[Q]);
}

static void initial(const glint_instance *self, double *y)
{
    y[Q] = 1;
}

static const char *const names[] = {"p", "q", NULL};
static const glint_invariant invariants[] = {{"H", energy}, {0}};

GLINT_VECTORIZE(kernels, rhs, DIM, 0);
GLINT_PROBLEM(.name = "pendulum", .description = "The simple pendulum", .dim = DIM, .rhs = rhs,
              .state_names = names, .invariants = invariants, .initial = initial, .step = 0.05,
              .until = 100, .jacobian = jacobian, .kernels = kernels);
