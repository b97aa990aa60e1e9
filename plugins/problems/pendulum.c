/* H = p^2 / 2 - cos q. */
#include <glint/plugin.h>

enum { P, Q, DIM };

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    rate[0] = -sin(q[0]);
    return 0;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[Q] = y[P];
    return force(self, t, y + P, y + Q, NULL, dydt + P);
}

static inline void force_lanes(const glint_instance *self, const glint_lanes *lanes,
                               const double *p, const double *q, double *notes, double *rate)
{
    for (size_t first = 0; first < lanes->count; first += GLINT_LANE_GROUP) {
        double sines[GLINT_LANE_GROUP], cosines[GLINT_LANE_GROUP];
        glint_sincos_group(q + first, sines, cosines);
        GLINT_EACH_LANE(lane, GLINT_LANE_GROUP)
            rate[first + lane] = -sines[lane];
    }
}

static inline void rhs_lanes(const glint_instance *self, const glint_lanes *lanes, const double *y,
                             double *dydt)
{
    const size_t count = lanes->count;
    GLINT_EACH_LANE(lane, count)
        dydt[Q * count + lane] = y[P * count + lane];
    force_lanes(self, lanes, y + P * count, y + Q * count, NULL, dydt + P * count);
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*J)[DIM] = (double(*)[DIM])values;
    J[P][Q] = -cos(y[Q]);
    J[Q][P] = 1;
    return 0;
}

static int variational(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[DIM + P] = -cos(y[Q]) * y[DIM + Q];
    dydt[DIM + Q] = y[DIM + P];
    return rhs(self, t, y, dydt);
}

static inline void variational_lanes(const glint_instance *self, const glint_lanes *lanes,
                                     const double *y, double *dydt)
{
    const size_t count = lanes->count;
    for (size_t first = 0; first < count; first += GLINT_LANE_GROUP) {
        double sines[GLINT_LANE_GROUP], cosines[GLINT_LANE_GROUP];
        glint_sincos_group(y + Q * count + first, sines, cosines);
        GLINT_EACH_LANE(lane, GLINT_LANE_GROUP) {
            const size_t l = first + lane;
            dydt[P * count + l] = -sines[lane];
            dydt[Q * count + l] = y[P * count + l];
            dydt[(DIM + P) * count + l] = -cosines[lane] * y[(DIM + Q) * count + l];
            dydt[(DIM + Q) * count + l] = y[(DIM + P) * count + l];
        }
    }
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

GLINT_KERNELS(kernels, rhs, rhs_lanes);
GLINT_HALF_KERNELS(forces, force, force_lanes);
GLINT_KERNELS(variationals, variational, variational_lanes);
GLINT_PROBLEM(.name = "pendulum", .description = "The simple pendulum", .dim = DIM, .rhs = rhs,
              .state_names = names, .invariants = invariants, .initial = initial, .step = 0.05,
              .until = 100, .jacobian = jacobian, .kernels = kernels, .variational = variationals,
              .force = forces);
