/* H = (p1^2 + 2 p2^2 - 2 p1 p2 c) / (2 (1 + s^2)) - 2 cos q1 - cos q2, where s and c are the sine
 * and cosine of q1 - q2. The default orbit starts almost upright. */
#if defined __GNUC__ && !defined __clang__
#pragma GCC optimize("schedule-insns", "sched-pressure") /* interleaves the two angles' work */
#endif

#include <glint/plugin.h>

#include <string.h>

enum { P1, P2, Q1, Q2, DIM };
enum { COSINE, INERTIA, NOTES }; /* c, and 1 / (1 + s^2) */

static int velocity(const glint_instance *self, double t, const double *p, const double *q,
                    double *notes, double *rate)
{
    rate[0] = (p[0] - p[1] * notes[COSINE]) * notes[INERTIA];
    rate[1] = (2 * p[1] - p[0] * notes[COSINE]) * notes[INERTIA];
    return 0;
}

GLINT_HALF_LANES(velocity_lanes, velocity, DIM / 2, 0, NOTES, 0)

/* With the angular velocities w, the kinetic energy changes with q1 - q2 at the rate s w1 w2. Each
 * array has two numbers, which are `stride` apart in all but the sines and cosines. */
static inline void torques(const double *p, const double *sines, const double *cosines,
                           size_t stride, double *notes, double *rate)
{
    const double s = sines[0] * cosines[1] - cosines[0] * sines[1];
    const double c = cosines[0] * cosines[1] + sines[0] * sines[1], inertia = 1 / (1 + s * s);
    const double exchange = s * (p[0] - p[stride] * c) * (2 * p[stride] - p[0] * c);
    notes[COSINE * stride] = c;
    notes[INERTIA * stride] = inertia;
    rate[0] = -2 * sines[0] - exchange * inertia * inertia;
    rate[stride] = -sines[1] + exchange * inertia * inertia;
}

static int force(const glint_instance *self, double t, const double *p, const double *q,
                 double *notes, double *rate)
{
    double sines[2], cosines[2];
    glint_sincos(q[0], sines, cosines);
    glint_sincos(q[1], sines + 1, cosines + 1);
    torques(p, sines, cosines, 1, notes, rate);
    return 0;
}

static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
{
    double notes[NOTES];
    force(self, t, y + P1, y + Q1, notes, dydt + P1);
    return velocity(self, t, y + P1, y + Q1, notes, dydt + Q1);
}

__attribute__((cold, noinline)) static void mend_lanes(size_t count, const double *p,
                                                       const double *q, double *notes, double *rate)
{
    for (size_t lane = 0; lane < count; lane++) {
        if (!isnan(notes[COSINE * count + lane]))
            continue;
        double sines[2], cosines[2];
        glint_sincos(q[lane], sines, cosines);
        glint_sincos(q[count + lane], sines + 1, cosines + 1);
        torques(p + lane, sines, cosines, count, notes + lane, rate + lane);
    }
}

/* Both angles share a loop, so that neither waits for the other. An angle beyond the reach of
 * glint_lane_sincos leaves NaN in the notes, and its lane is then done again. */
static inline void force_lanes(const glint_instance *self, const glint_lanes *lanes,
                               const double *p, const double *q, double *notes, double *rate)
{
    const size_t count = lanes->count;
    GLINT_EACH_LANE(lane, count) {
        double sines[2], cosines[2];
        glint_lane_sincos(q[lane], sines, cosines);
        glint_lane_sincos(q[count + lane], sines + 1, cosines + 1);
        torques(p + lane, sines, cosines, count, notes + lane, rate + lane);
    }
    uint64_t bits_of_all = 0;
    GLINT_EACH_LANE(lane, count) {
        uint64_t bits;
        memcpy(&bits, notes + COSINE * count + lane, sizeof bits);
        bits_of_all |= bits;
    }
    if (__builtin_expect((bits_of_all >> 62 & 1) != 0, 0)) /* a bit that NaN has, and no cosine */
        mend_lanes(count, p, q, notes, rate);
}

/* The notes wait where the velocities will stand. */
static inline void rhs_lanes(const glint_instance *self, const glint_lanes *lanes, const double *y,
                             double *dydt)
{
    const size_t count = lanes->count;
    double *w = dydt + Q1 * count;
    force_lanes(self, lanes, y + P1 * count, y + Q1 * count, w, dydt + P1 * count);
    GLINT_EACH_LANE(lane, count) {
        const double p[] = {y[P1 * count + lane], y[P2 * count + lane]};
        double notes[NOTES] = {w[lane], w[count + lane]}, rate[2];
        velocity(self, 0, p, NULL, notes, rate);
        w[lane] = rate[0];
        w[count + lane] = rate[1];
    }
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

/* f and J d. The numbers of y and dydt are `n` apart, and those of the others `gap`. */
static inline void vary(const double *y, size_t n, const double *sines, const double *cosines,
                        size_t gap, double *dydt)
{
    const double s = sines[0] * cosines[gap] - cosines[0] * sines[gap];
    const double c = cosines[0] * cosines[gap] + sines[0] * sines[gap], inertia = 1 / (1 + s * s);
    const double p1 = y[P1 * n], p2 = y[P2 * n], *d = y + DIM * n;
    const double w1 = (p1 - p2 * c) * inertia, w2 = (2 * p2 - p1 * c) * inertia;
    const double apart = d[Q1 * n] - d[Q2 * n], ds = c * apart, dc = -s * apart;
    const double dw1 = (d[P1 * n] - d[P2 * n] * c - dc * (p2 - 2 * c * w1)) * inertia;
    const double dw2 = (2 * d[P2 * n] - d[P1 * n] * c - dc * (p1 - 2 * c * w2)) * inertia;
    const double exchange = s * w1 * w2, change = ds * w1 * w2 + s * (dw1 * w2 + w1 * dw2);
    dydt[P1 * n] = -2 * sines[0] - exchange;
    dydt[P2 * n] = -sines[gap] + exchange;
    dydt[Q1 * n] = w1;
    dydt[Q2 * n] = w2;
    dydt[(DIM + P1) * n] = -2 * cosines[0] * d[Q1 * n] - change;
    dydt[(DIM + P2) * n] = -cosines[gap] * d[Q2 * n] + change;
    dydt[(DIM + Q1) * n] = dw1;
    dydt[(DIM + Q2) * n] = dw2;
}

static int variational(const glint_instance *self, double t, const double *y, double *dydt)
{
    double sines[2], cosines[2];
    glint_sincos(y[Q1], sines, cosines);
    glint_sincos(y[Q2], sines + 1, cosines + 1);
    vary(y, 1, sines, cosines, 1, dydt);
    return 0;
}

static inline void variational_lanes(const glint_instance *self, const glint_lanes *lanes,
                                     const double *y, double *dydt)
{
    enum { GROUP = GLINT_LANE_GROUP };
    const size_t count = lanes->count;
    for (size_t first = 0; first < count; first += GROUP) {
        double sines[2 * GROUP], cosines[2 * GROUP];
        glint_sincos_group(y + Q1 * count + first, sines, cosines);
        glint_sincos_group(y + Q2 * count + first, sines + GROUP, cosines + GROUP);
        GLINT_EACH_LANE(lane, GROUP)
            vary(y + first + lane, count, sines + lane, cosines + lane, GROUP, dydt + first + lane);
    }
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

GLINT_KERNELS(kernels, rhs, rhs_lanes);
GLINT_HALF_KERNELS(forces, force, force_lanes);
GLINT_HALF_KERNELS(velocities, velocity, velocity_lanes);
GLINT_KERNELS(variationals, variational, variational_lanes);
GLINT_PROBLEM(.name = "double-pendulum",
              .description = "Two equal pendulums; chaotic, not separable", .dim = DIM, .rhs = rhs,
              .state_names = names, .invariants = invariants, .initial = initial, .step = 0.01,
              .until = 1e4, .jacobian = jacobian, .kernels = kernels, .variational = variationals,
              .force = forces, .velocity = velocities, .coupled = 1, .notes = NOTES);
