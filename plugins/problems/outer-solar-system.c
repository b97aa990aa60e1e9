/* The Sun and the five outer planets on 5 September 1994, in AU, days and solar masses, with the
 * data of Hairer, Lubich and Wanner. The state is all momenta, then all positions. */
#include <glint/plugin.h>
#include <stdio.h>

enum { BODIES = 6, Q = 3 * BODIES, DIM = 2 * Q };

static const double GRAVITY = 2.95912208286e-4;

static const struct {
    const char *name;
    double mass, position[3], velocity[3];
} bodies[BODIES] = {
    {"sun", 1.00000597682, {0}, {0}},
    {"jupiter",
     0.000954786104043,
     {-3.5023653, -3.8169847, -1.5507963},
     {0.00565429, -0.00412490, -0.00190589}},
    {"saturn",
     0.000285583733151,
     {9.0755314, -3.0458353, -1.6483708},
     {0.00168318, 0.00483525, 0.00192462}},
    {"uranus",
     0.0000437273164546,
     {8.3101420, -16.2901086, -7.2521278},
     {0.00354178, 0.00137102, 0.00055029}},
    {"neptune",
     0.0000517759138449,
     {11.4707666, -25.7294829, -10.8169456},
     {0.00288930, 0.00114527, 0.00039677}},
    {"pluto",
     1 / 1.3e8,
     {-15.5387357, -25.2225594, -3.1902382},
     {0.00276725, -0.00170702, -0.00136504}},
};

typedef struct attraction {
    double offset[3]; /* from the first body to the second */
    double r2, pull;  /* the force on the first is pull * offset */
} attraction;

static inline attraction attraction_of(const double *q, size_t a, size_t b)
{
    const double *from = q + 3 * a, *to = q + 3 * b;
    const double x[] = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    const double r2 = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
    return (attraction){
        {x[0], x[1], x[2]}, r2, GRAVITY * bodies[a].mass * bodies[b].mass / (r2 * sqrt(r2))};
}

/* Unrolled throughout, so that the lanes can be vectorised. */
static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    GLINT_UNROLLED(i, Q)
        rate[i] = -0.0; /* adding to it costs nothing, unlike adding to 0 */
    GLINT_UNROLLED(a, BODIES)
        GLINT_UNROLLED(b, BODIES)
            if (b < a) {
                const attraction ab = attraction_of(q, a, b);
                GLINT_UNROLLED(k, 3) {
                    rate[3 * a + k] += ab.pull * ab.offset[k];
                    rate[3 * b + k] -= ab.pull * ab.offset[k];
                }
            }
    return 0;
}

static void pair(const glint_instance *self, size_t i, glint_pair *found)
{
    found->inverse_mass = 1 / bodies[i / 3].mass;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    GLINT_UNROLLED(i, Q)
        dydt[Q + i] = y[i] * (1 / bodies[i / 3].mass);
    return force(self, t, y, y + Q, NULL, dydt);
}

static int jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    double(*J)[DIM] = (double(*)[DIM])values;
    for (size_t i = 0; i < Q; i++) {
        const size_t a = i / 3;
        J[Q + i][i] = 1 / bodies[a].mass;
        for (size_t b = 0; b < BODIES; b++) {
            if (b == a)
                continue;
            const attraction ab = attraction_of(y + Q, a, b);
            for (size_t k = 0; k < 3; k++) {
                J[i][Q + 3 * b + k] =
                    ab.pull * ((k == i % 3) - 3 * ab.offset[i % 3] * ab.offset[k] / ab.r2);
                J[i][Q + 3 * a + k] -= J[i][Q + 3 * b + k];
            }
        }
    }
    return 0;
}

static double energy(const glint_instance *self, double t, const double *y)
{
    double sum = 0;
    for (size_t i = 0; i < Q; i++)
        sum += y[i] * y[i] / (2 * bodies[i / 3].mass);
    for (size_t a = 0; a < BODIES; a++)
        for (size_t b = 0; b < a; b++) {
            const attraction ab = attraction_of(y + Q, a, b);
            sum -= ab.pull * ab.r2;
        }
    return sum;
}

static double angular_momentum(const glint_instance *self, double t, const double *y)
{
    double sum[3] = {0};
    for (const double *p = y; p < y + Q; p += 3)
        for (size_t k = 0; k < 3; k++)
            sum[k] += p[Q + (k + 1) % 3] * p[(k + 2) % 3] - p[Q + (k + 2) % 3] * p[(k + 1) % 3];
    return sqrt(sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2]);
}

static void initial(const glint_instance *self, double *y)
{
    for (size_t i = 0; i < Q; i++) {
        y[i] = bodies[i / 3].mass * bodies[i / 3].velocity[i % 3];
        y[Q + i] = bodies[i / 3].position[i % 3];
    }
}

static void name_state(const glint_instance *self, size_t index, char *name, size_t size)
{
    (void)snprintf(name, size, "%s_%s%c", bodies[index % Q / 3].name, index < Q ? "p" : "",
                   "xyz"[index % 3]);
}

static const glint_invariant invariants[] = {{"H", energy}, {"L", angular_momentum}, {0}};

GLINT_VECTORIZE(kernels, rhs, DIM, 0);
GLINT_VECTORIZE_HALF(forces, force, Q, 0);
GLINT_PROBLEM(.name = "outer-solar-system", .description = "The Sun and five planets; time in days",
              .dim = DIM, .rhs = rhs, .name_state = name_state, .invariants = invariants,
              .initial = initial, .step = 50, .until = 2e5, .jacobian = jacobian,
              .kernels = kernels, .force = forces, .pair = pair);
