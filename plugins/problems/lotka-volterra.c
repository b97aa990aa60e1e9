/* H = p - exp p + 2 q - exp q, where p and q are the logarithms of the two populations. */
#include <glint/plugin.h>

enum { P, Q, DIM };

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    rate[0] = exp(q[0]) - 2;
    return 0;
}

static int velocity(const glint_instance *self, double t, const double *p, const double *q,
                    double *notes, double *rate)
{
    rate[0] = 1 - exp(p[0]);
    return 0;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    force(self, t, y + P, y + Q, NULL, dydt + P);
    return velocity(self, t, y + P, y + Q, NULL, dydt + Q);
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
GLINT_VECTORIZE_HALF(forces, force, 1, 0);
GLINT_VECTORIZE_HALF(velocities, velocity, 1, 0);
GLINT_PROBLEM(.name = "lotka-volterra",
              .description = "Predator and prey; Hamiltonian, not reversible", .dim = DIM,
              .rhs = rhs, .state_names = names, .invariants = invariants, .initial = initial,
              .step = 0.1, .until = 1e3, .jacobian = jacobian, .kernels = kernels, .force = forces,
              .velocity = velocities);
