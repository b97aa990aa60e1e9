/* What the judge takes for rounding, and what it does not. */
#include "support/orbits.h"
#include "support/shell.h"

enum { MASSES = 60, DIM = 2 * MASSES };

/* Toda's lattice in a ring. Its forces keep an error of 1e-16 where it is nearly at rest. */
static int toda(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double *q = y + MASSES;
    for (size_t i = 0; i < MASSES; i++) {
        dydt[i] = exp(q[(i + MASSES - 1) % MASSES] - q[i]) - exp(q[i] - q[(i + 1) % MASSES]);
        dydt[MASSES + i] = y[i];
    }
    return 0;
}

static int springs(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double *q = y + MASSES;
    for (size_t i = 0; i < MASSES; i++) {
        dydt[i] = q[(i + MASSES - 1) % MASSES] - 2 * q[i] + q[(i + 1) % MASSES];
        dydt[MASSES + i] = y[i];
    }
    return 0;
}

static const char *const SOLVERS[] = {"fixed-point", "newton", "anderson"};
static const char *const METHODS[] = {"midpoint", "gauss4", "gauss8"};

TEST(noise, a_pulse_runs_into_a_lattice_at_rest)
{
    const instance *in = instance_of(s, (glint_problem){.dim = DIM, .rhs = toda});
    const double y0[DIM] = {1};
    for (size_t m = 0; m < COUNT_OF(METHODS); m++) {
        const double *first = NULL;
        for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
            in_case("%s, %s", METHODS[m], SOLVERS[i]);
            const double *y = solution_of(
                s, integrate(s, method_load(s, METHODS[m], false), in, SOLVERS[i], y0, 0.2, 100));
            first = first ? first : y;
            EXPECT_NEAR(largest_difference(y, first, DIM), 0, 1e-12);
        }
    }
}

/* The nodes hold only their neighbours' rounding. The midpoint rule turns a mode of the frequency w
 * by 2 atan(h w / 2). */
TEST(noise, the_nodes_of_a_standing_wave_inherit_their_noise)
{
    const instance *in = instance_of(s, (glint_problem){.dim = DIM, .rhs = springs});
    double y0[DIM] = {0};
    for (size_t k = 0; k < MASSES; k++)
        y0[MASSES + k] = sin(M_PI * (double)k / 3);
    for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
        in_case("%s", SOLVERS[i]);
        const double *y = solution_of(
            s, integrate(s, method_load(s, "midpoint", false), in, SOLVERS[i], y0, 0.4, 200));
        for (size_t k = MASSES; k < DIM; k++)
            EXPECT_NEAR(y[k], y0[k] * cos(400 * atan(0.2)), 1e-12);
    }
}

/* A circular orbit, and the integral of its torque. */
static int torque(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double cube = pow(y[0] * y[0] + y[1] * y[1], 1.5);
    dydt[0] = y[2];
    dydt[1] = y[3];
    dydt[2] = -y[0] / cube;
    dydt[3] = -y[1] / cube;
    dydt[4] = y[0] * dydt[3] - y[1] * dydt[2];
    return 0;
}

TEST(noise, a_slope_may_be_nothing_but_rounding)
{
    const instance *in = instance_of(s, (glint_problem){.dim = 5, .rhs = torque});
    for (size_t m = 0; m < COUNT_OF(METHODS); m++)
        for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
            in_case("%s, %s", METHODS[m], SOLVERS[i]);
            const double *y =
                solution_of(s, integrate(s, method_load(s, METHODS[m], false), in, SOLVERS[i],
                                         (const double[]){1, 0, 0, 1, 0}, 0.1, 2000));
            EXPECT_NEAR(y[4], 0, 1e-14);
        }
}

/* The iteration runs away to angles whose sines are arbitrary. The energy is good to 1% here. */
TEST(noise, a_runaway_iteration_is_not_noise)
{
    for (int tenths = 1; tenths < 10; tenths++) {
        const cJSON *run = glint_json(
            s, "run double-pendulum -m gauss4 --step 0.15 --until 20 --y0 q1=0.%d", tenths);
        EXPECT(number_at(s, run, "invariants/H/max_error") < 0.1);
    }
}

/* Forces on which the plain iteration never settles, chosen by y[1], in the unit y[2]. */
static int restless(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double x = y[0] / y[2];
    const double forces[] = {-x - 40 * copysign(1, x), -x - 40 * tanh(x), -x - 400 * sin(x),
                             -21 * x - 1e-20 * x * x * x, -1e20 * x};
    dydt[0] = y[2] * forces[lround(fmax(0, fmin(y[1], 4)))];
    dydt[1] = dydt[2] = 0;
    return 0;
}

TEST(noise, jumps_cycles_and_slow_growth_are_not_noise)
{
    const instance *in = instance_of(s, (glint_problem){.dim = 3, .rhs = restless});
    const method *midpoint = method_load(s, "midpoint", false);
    for (int force = 0; force < 5; force++)
        for (int power = -40; power <= 40; power += 5) {
            in_case("force %d in the unit 1e%d", force, power);
            const double unit = pow(10, power);
            integrator *it = integrator_new(s, midpoint, in, solver_choose(s, "fixed-point"), true);
            integrator_restart(it, 0, (const double[]){unit * (1 + power / 100.0), force, unit},
                               0.1);
            EXPECT(integrator_advance(it, 1) != NULL);
        }
}
