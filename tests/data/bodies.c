/* The problem of bodies.json, as one would write a plugin for it. */
#include <glint/plugin.h>
#include <string.h>

enum { BODIES = 64, Q = 3 * BODIES, DIM = 2 * Q };

static inline double mass(size_t body)
{
    return (double)(1 + (body + 1) % 5);
}

static double masses[BODIES];

__attribute__((constructor)) static void weigh(void)
{
    for (size_t i = 0; i < BODIES; i++)
        masses[i] = mass(i);
}

/* Each body's coordinates are `count` numbers apart from the next body's. */
static inline void attract(const double *restrict q, double *restrict rate, size_t count,
                           size_t lane, size_t i, size_t j, double *on_i)
{
    double offset[3], r2 = 0;
    GLINT_UNROLLED(k, 3) {
        offset[k] = q[(k * BODIES + j) * count + lane] - q[(k * BODIES + i) * count + lane];
        r2 += offset[k] * offset[k];
    }
    const double pull = masses[i] * masses[j] / (r2 * sqrt(r2));
    GLINT_UNROLLED(k, 3) {
        on_i[k * GLINT_LANE_GROUP] += pull * offset[k];
        rate[(k * BODIES + j) * count + lane] -= pull * offset[k];
    }
}

static inline int force(const glint_instance *self, double t, const double *p, const double *q,
                        double *notes, double *rate)
{
    for (size_t i = 0; i < BODIES; i++) {
        double on_i[3 * GLINT_LANE_GROUP] = {0};
        for (size_t j = 0; j < i; j++)
            attract(q, rate, 1, 0, i, j, on_i);
        GLINT_UNROLLED(k, 3)
            rate[k * BODIES + i] = on_i[k * GLINT_LANE_GROUP];
    }
    return 0;
}

static inline void force_lanes(const glint_instance *self, const glint_lanes *lanes,
                               const double *p, const double *q, double *notes, double *rate)
{
    const size_t count = lanes->count;
    for (size_t group = 0; group < count; group += GLINT_LANE_GROUP)
        for (size_t i = 0; i < BODIES; i++) {
            double on_i[3 * GLINT_LANE_GROUP] = {0};
            for (size_t j = 0; j < i; j++)
                GLINT_EACH_LANE(lane, GLINT_LANE_GROUP)
                    attract(q, rate, count, group + lane, i, j, on_i + lane);
            GLINT_UNROLLED(k, 3)
                memcpy(rate + (k * BODIES + i) * count + group, on_i + k * GLINT_LANE_GROUP,
                       GLINT_LANE_GROUP * sizeof *on_i);
        }
}

static inline int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    for (size_t i = 0; i < Q; i++)
        dydt[Q + i] = y[i] / masses[i % BODIES];
    return force(self, t, y, y + Q, NULL, dydt);
}

static inline void rhs_lanes(const glint_instance *self, const glint_lanes *lanes, const double *y,
                             double *dydt)
{
    const size_t count = lanes->count;
    for (size_t i = 0; i < Q; i++)
        GLINT_EACH_LANE(lane, count)
            dydt[(Q + i) * count + lane] = y[i * count + lane] / masses[i % BODIES];
    force_lanes(self, lanes, y, y + Q * count, NULL, dydt);
}

static void pair(const glint_instance *self, size_t i, glint_pair *found)
{
    found->inverse_mass = 1 / masses[i % BODIES];
}

static double energy(const glint_instance *self, double t, const double *state)
{
    const double *x = state + Q, *y = x + BODIES, *z = y + BODIES;
    double sum = 0;
    for (size_t i = 0; i < Q; i++)
        sum += state[i] * state[i] / (2 * masses[i % BODIES]);
    for (size_t i = 0; i < BODIES; i++)
        for (size_t j = 0; j < i; j++) {
            const double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
            sum -= masses[i] * masses[j] / sqrt(dx * dx + dy * dy + dz * dz);
        }
    return sum;
}

static void initial(const glint_instance *self, double *y)
{
    for (size_t i = 0; i < BODIES; i++) {
        const double n = (double)i + 1;
        y[i] = -masses[i] * sin(n) / 2;
        y[BODIES + i] = masses[i] * cos(n) / 2;
        y[Q + i] = 10 * n * cos(n);
        y[Q + BODIES + i] = 10 * n * sin(n);
        y[Q + 2 * BODIES + i] = sin(3 * n);
    }
}

static const glint_invariant invariants[] = {{"H", energy}, {0}};

GLINT_KERNELS(kernels, rhs, rhs_lanes);
GLINT_HALF_KERNELS(forces, force, force_lanes);
GLINT_PROBLEM(.dim = DIM, .rhs = rhs, .invariants = invariants, .initial = initial,
              .kernels = kernels, .force = forces, .pair = pair);
