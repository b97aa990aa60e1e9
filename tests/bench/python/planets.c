/* A star and its planets, as a vectorised plugin. planets.py chooses BODIES, and has the same
 * masses. */
#include <glint/plugin.h>

#ifndef BODIES
#define BODIES 16
#endif

enum { PAIRS = 3 * BODIES, DIM = 2 * PAIRS, GROUP = GLINT_LANE_GROUP };

static inline double mass(size_t body)
{
    return body ? 1e-6 + 1e-8 * (int)body : 1;
}

/* For `width` lanes of `count`. A body's own sums stay in registers. */
static inline void attract(const double *q, double *rate, size_t count, size_t width)
{
    for (size_t a = 0; a < BODIES; a++) {
        double sums[3][GROUP] = {{0}};
        for (size_t b = 0; b < a; b++) {
            const double strength = mass(a) * mass(b);
            GLINT_INDEPENDENT for (size_t lane = 0; lane < width; lane++)
            {
                double x[3];
                GLINT_UNROLLED(k, 3)
                    x[k] = q[(3 * b + k) * count + lane] - q[(3 * a + k) * count + lane];
                const double r2 = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
                const double pull = strength / (r2 * sqrt(r2));
                GLINT_UNROLLED(k, 3) {
                    sums[k][lane] += pull * x[k];
                    rate[(3 * b + k) * count + lane] -= pull * x[k];
                }
            }
        }
        GLINT_UNROLLED(k, 3)
            for (size_t lane = 0; lane < width; lane++)
                rate[(3 * a + k) * count + lane] = sums[k][lane];
    }
}

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    attract(q, rate, 1, 1);
    return 0;
}

static inline void force_lanes(const glint_instance *self, const glint_lanes *lanes,
                               const double *p, const double *q, double *notes, double *rate)
{
    if (lanes->count == GROUP) /* a constant stride is faster */
        attract(q, rate, GROUP, GROUP);
    else
        for (size_t first = 0; first < lanes->count; first += GROUP)
            attract(q + first, rate + first, lanes->count, GROUP);
}

static void pair(const glint_instance *self, size_t i, glint_pair *found)
{
    found->inverse_mass = 1 / mass(i / 3);
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    GLINT_UNROLLED(i, PAIRS)
        dydt[PAIRS + i] = y[i] * (1 / mass(i / 3));
    return force(self, t, y, y + PAIRS, NULL, dydt);
}

static inline void rhs_lanes(const glint_instance *self, const glint_lanes *lanes, const double *y,
                             double *dydt)
{
    const size_t count = lanes->count;
    for (size_t i = 0; i < PAIRS; i++) {
        const double inverse_mass = 1 / mass(i / 3);
        GLINT_EACH_LANE(lane, count)
            dydt[(PAIRS + i) * count + lane] = y[i * count + lane] * inverse_mass;
    }
    force_lanes(self, lanes, y, y + PAIRS * count, NULL, dydt);
}

static double energy(const glint_instance *self, double t, const double *y)
{
    const double(*q)[3] = (const double(*)[3])(y + PAIRS);
    double sum = 0;
    for (size_t i = 0; i < PAIRS; i++)
        sum += y[i] * y[i] / (2 * mass(i / 3));
    for (size_t a = 0; a < BODIES; a++)
        for (size_t b = 0; b < a; b++) {
            const double x[] = {q[a][0] - q[b][0], q[a][1] - q[b][1], q[a][2] - q[b][2]};
            sum -= mass(a) * mass(b) / sqrt(x[0] * x[0] + x[1] * x[1] + x[2] * x[2]);
        }
    return sum;
}

static const glint_invariant invariants[] = {{"H", energy}, {0}};

GLINT_KERNELS(kernels, rhs, rhs_lanes);
GLINT_HALF_KERNELS(forces, force, force_lanes);
GLINT_PROBLEM(.name = "planets", .dim = DIM, .rhs = rhs, .invariants = invariants,
              .kernels = kernels, .force = forces, .pair = pair);
