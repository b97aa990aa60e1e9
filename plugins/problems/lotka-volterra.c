/* H = p - exp p + 2 q - exp q, where p and q are the logarithms of the two populations. */
#include <glint/plugin.h>

enum { P, Q, DIM };

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[P] = exp(y[Q]) - 2;
    dydt[Q] = 1 - exp(y[P]);
    return 0;
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*J)[DIM] = (double(*)[DIM])values;
    J[P][Q] = exp(y[Q]);
    J[Q][P] = -exp(y[P]);
    return 0;
}

static double energy(const glint_instance *self, double t, const double *y)
{
    return y[P] - exp(y[P]) + 2 * y[Q] - exp(y[Q]);
}

static void initial(const glint_instance *self, double *y)
{
    y[P] = log(2);
    y[Q] = log(3);
}

static const char *const names[] = {"p", "q", NULL};
static const glint_invariant invariants[] = {{"H", energy}, {0}};

GLINT_VECTORIZE(kernels, rhs, DIM, 0);
GLINT_PROBLEM(.name = "lotka-volterra",
              .description = "Predator and prey; Hamiltonian, not reversible", .dim = DIM,
              .rhs = rhs, .state_names = names, .invariants = invariants, .initial = initial,
              .step = 0.1, .until = 1e3, .jacobian = jacobian, .kernels = kernels);
