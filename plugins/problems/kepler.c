/* H = |p|^2 / 2 - 1 / |q|. The orbit starts at its pericentre, and has the period 2 pi. */
#include <glint/plugin.h>

enum { P1, P2, Q1, Q2, DIM };

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    /* 1 / r^3 as r / r^4, so that the root and the division run side by side. */
    const double r2 = q[0] * q[0] + q[1] * q[1], pull = -1 / (r2 * r2) * sqrt(r2);
    rate[0] = pull * q[0];
    rate[1] = pull * q[1];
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
    const double r2 = y[Q1] * y[Q1] + y[Q2] * y[Q2], r5 = r2 * r2 * sqrt(r2);
    J[P1][Q1] = (3 * y[Q1] * y[Q1] - r2) / r5;
    J[P2][Q2] = (3 * y[Q2] * y[Q2] - r2) / r5;
    J[P1][Q2] = J[P2][Q1] = 3 * y[Q1] * y[Q2] / r5;
    J[Q1][P1] = J[Q2][P2] = 1;
    return 0;
}

static int variational(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double *d = y + DIM, r2 = y[Q1] * y[Q1] + y[Q2] * y[Q2], pull = -1 / (r2 * r2) * sqrt(r2);
    const double outward = 3 * (y[Q1] * d[Q1] + y[Q2] * d[Q2]) / r2;
    dydt[DIM + P1] = pull * (d[Q1] - outward * y[Q1]);
    dydt[DIM + P2] = pull * (d[Q2] - outward * y[Q2]);
    dydt[DIM + Q1] = d[P1];
    dydt[DIM + Q2] = d[P2];
    return rhs(self, t, y, dydt);
}

static double energy(const glint_instance *self, double t, const double *y)
{
    return (y[P1] * y[P1] + y[P2] * y[P2]) / 2 - 1 / sqrt(y[Q1] * y[Q1] + y[Q2] * y[Q2]);
}

static double angular_momentum(const glint_instance *self, double t, const double *y)
{
    return y[Q1] * y[P2] - y[Q2] * y[P1];
}

static void initial(const glint_instance *self, double *y)
{
    const double e = self->parameters[0];
    y[P2] = sqrt((1 + e) / (1 - e));
    y[Q1] = 1 - e;
}

static const char *const names[] = {"p1", "p2", "q1", "q2", NULL};
static const glint_parameter parameters[] = {
    {.name = "e", .value = 0.6, .minimum = 0, .maximum = 1, .description = "eccentricity"}, {0}};
static const glint_invariant invariants[] = {{"H", energy}, {"L", angular_momentum}, {0}};

GLINT_VECTORIZE(kernels, rhs, DIM, 1);
GLINT_VECTORIZE_HALF(forces, force, DIM / 2, 1);
GLINT_VECTORIZE(variationals, variational, (size_t)2 * DIM, 1);
GLINT_PROBLEM(.name = "kepler", .description = "A planet round a fixed sun", .dim = DIM, .rhs = rhs,
              .state_names = names, .parameters = parameters, .invariants = invariants,
              .initial = initial, .step = 0.01, .until = 1e4, .jacobian = jacobian,
              .kernels = kernels, .variational = variationals, .force = forces,
              .hamiltonian = energy);
