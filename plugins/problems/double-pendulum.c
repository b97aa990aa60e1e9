/* H = (p1^2 + 2 p2^2 - 2 p1 p2 c) / (2 (1 + s^2)) - 2 cos q1 - cos q2, where s and c are the sine
 * and cosine of q1 - q2. The default orbit starts almost upright. */
#include <glint/plugin.h>

enum { P1, P2, Q1, Q2, DIM };

/* With the angular velocities w, the kinetic energy changes with q1 - q2 at the rate s w1 w2. */
static inline void slopes(const double *y, double s, double c, double *dydt)
{
    const double inertia = 1 / (1 + s * s);
    const double w1 = (y[P1] - y[P2] * c) * inertia, w2 = (2 * y[P2] - y[P1] * c) * inertia;
    dydt[P1] = -2 * sin(y[Q1]) - s * w1 * w2;
    dydt[P2] = -sin(y[Q2]) + s * w1 * w2;
    dydt[Q1] = w1;
    dydt[Q2] = w2;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    slopes(y, sin(y[Q1] - y[Q2]), cos(y[Q1] - y[Q2]), dydt);
    return 0;
}

static int rhs_in_lane(const glint_instance *self, double t, const double *y, double *dydt)
{
    slopes(y, sin(y[Q1] - y[Q2]), glint_lane_cos(y[Q1] - y[Q2]), dydt);
    return 0;
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*J)[DIM] = (double(*)[DIM])values;
    const double s = sin(y[Q1] - y[Q2]), c = cos(y[Q1] - y[Q2]), inertia = 1 / (1 + s * s);
    const double w1 = (y[P1] - y[P2] * c) * inertia, w2 = (2 * y[P2] - y[P1] * c) * inertia;
    J[Q1][P1] = inertia;
    J[Q2][P2] = 2 * inertia;
    J[Q1][P2] = J[Q2][P1] = -c * inertia;
    J[Q1][Q1] = s * (y[P2] - 2 * c * w1) * inertia;
    J[Q2][Q1] = s * (y[P1] - 2 * c * w2) * inertia;
    J[Q1][Q2] = J[P1][P1] = -(J[P2][P1] = J[Q1][Q1]);
    J[Q2][Q2] = J[P1][P2] = -(J[P2][P2] = J[Q2][Q1]);
    const double coupling = c * w1 * w2 + s * (J[Q1][Q1] * w2 + w1 * J[Q2][Q1]);
    J[P1][Q1] = -2 * cos(y[Q1]) - coupling;
    J[P2][Q2] = -cos(y[Q2]) - coupling;
    J[P1][Q2] = J[P2][Q1] = coupling;
    return 0;
}

static double energy(const glint_instance *self, double t, const double *y)
{
    const double s = sin(y[Q1] - y[Q2]), c = cos(y[Q1] - y[Q2]);
    return (y[P1] * y[P1] + 2 * y[P2] * y[P2] - 2 * y[P1] * y[P2] * c) / (2 * (1 + s * s)) -
           2 * cos(y[Q1]) - cos(y[Q2]);
}

static void initial(const glint_instance *self, double *y)
{
    y[Q1] = 3.14;
    y[Q2] = -3.1;
}

static const char *const names[] = {"p1", "p2", "q1", "q2", NULL};
static const glint_invariant invariants[] = {{"H", energy}, {0}};

GLINT_LANES(rhs_lanes, rhs_in_lane, DIM, 0)
GLINT_KERNELS(kernels, rhs, rhs_lanes);
GLINT_PROBLEM(.name = "double-pendulum",
              .description = "Two equal pendulums; chaotic, not separable", .dim = DIM, .rhs = rhs,
              .state_names = names, .invariants = invariants, .initial = initial, .step = 0.01,
              .until = 1e4, .jacobian = jacobian, .kernels = kernels);
