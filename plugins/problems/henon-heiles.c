/* H = (|p|^2 + |q|^2) / 2 + q1^2 q2 - q2^3 / 3. The default orbit has H = 1/7, and is chaotic. */
#include <glint/plugin.h>

enum { P1, P2, Q1, Q2, DIM };

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    rate[0] = -q[0] - 2 * q[0] * q[1];
    rate[1] = (q[1] * q[1] - q[1]) - q[0] * q[0];
    return 0;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[Q1] = y[P1];
    dydt[Q2] = y[P2];
    return force(self, t, y + P1, y + Q1, NULL, dydt + P1);
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*J)[DIM] = (double(*)[DIM])values;
    J[P1][Q1] = -1 - 2 * y[Q2];
    J[P2][Q2] = -1 + 2 * y[Q2];
    J[P1][Q2] = J[P2][Q1] = -2 * y[Q1];
    J[Q1][P1] = J[Q2][P2] = 1;
    return 0;
}

static int variational(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double *d = y + DIM;
    dydt[DIM + P1] = (-1 - 2 * y[Q2]) * d[Q1] - 2 * y[Q1] * d[Q2];
    dydt[DIM + P2] = (-1 + 2 * y[Q2]) * d[Q2] - 2 * y[Q1] * d[Q1];
    dydt[DIM + Q1] = d[P1];
    dydt[DIM + Q2] = d[P2];
    return rhs(self, t, y, dydt);
}

static double energy(const glint_instance *self, double t, const double *y)
{
    return (y[P1] * y[P1] + y[P2] * y[P2] + y[Q1] * y[Q1] + y[Q2] * y[Q2]) / 2 +
           y[Q2] * (y[Q1] * y[Q1] - y[Q2] * y[Q2] / 3);
}

static void initial(const glint_instance *self, double *y)
{
    y[P1] = sqrt(152.0 / 875);
    y[P2] = 0.2;
    y[Q2] = 0.3;
}

static const char *const names[] = {"p1", "p2", "q1", "q2", NULL};
static const glint_invariant invariants[] = {{"H", energy}, {0}};

GLINT_VECTORIZE(kernels, rhs, DIM, 0);
GLINT_VECTORIZE_HALF(forces, force, DIM / 2, 0);
GLINT_VECTORIZE(variationals, variational, (size_t)2 * DIM, 0);
GLINT_PROBLEM(.name = "henon-heiles", .description = "A star in a galactic potential; chaotic",
              .dim = DIM, .rhs = rhs, .state_names = names, .invariants = invariants,
              .initial = initial, .step = 0.25, .until = 1e6, .jacobian = jacobian,
              .kernels = kernels, .variational = variationals, .force = forces);
