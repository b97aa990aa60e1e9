/* No solver's result depends on units, or on components that have nothing to do with it. */
#include "base/random.h"
#include "support/orbits.h"
#include "support/shell.h"

static const char *const SOLVERS[] = {"fixed-point", "auto", "newton", "anderson"};

/* The stability function of radau5. */
static double radau_factor(double z)
{
    return (1 + 2 * z / 5 + z * z / 20) / (1 - 3 * z / 5 + 3 * z * z / 20 - z * z * z / 60);
}

TEST(units, a_diverging_component_is_not_the_noise_of_a_large_one)
{
    write_json(s, "a.json", "{'equations': {'y': '-40*y', 'M': '0'}, 'initial': [1, 1]}");
    const char *const options = "-m radau5 --step 0.1 --until 1";
    for (int power = -30; power <= 300; power += 30) {
        for (size_t i = 1; i < COUNT_OF(SOLVERS); i++) {
            in_case("%s beside 2e%d", SOLVERS[i], power);
            const cJSON *run =
                glint_json(s, "run a.json %s --y0 1,2e%d --solver %s", options, power, SOLVERS[i]);
            EXPECT_NEAR(number_at(s, run, "y/0") / pow(radau_factor(-4), 10), 1, 1e-11);
        }
        fails(s, 1, "does not converge", "glint run a.json %s --y0 1,2e%d --solver fixed-point",
              options, power);
    }
    const char *csv = shell(s, "printf 'y,M\\n1,2e30\\n1,1\\n1,1e20\\n0,1\\n' > starts.csv; "
                               "glint ensemble a.json -m radau5 --step 0.1 --until 1 "
                               "--initial starts.csv")
                          .out;
    for (size_t row = 0; row < 3; row++)
        EXPECT_NEAR(cell(s, csv, row, "y") / pow(radau_factor(-4), 10), 1, 1e-11);
}

static int relaxation(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -1e6 * (y[0] - 1);
    return 0;
}

/* The terms of a stage are 1e5 times its value. The factors are Padé approximants. */
TEST(units, terms_that_cancel_within_a_stage_are_allowed_for)
{
    const instance *in = instance_of(s, (glint_problem){.dim = 1, .rhs = relaxation});
    const method_file trapezoidal = method_from(s, "{'A': [[0, 0], [0.5, 0.5]], 'b': [0.5, 0.5]}");
    const method *methods[] = {method_prepare(s, &trapezoidal, false),
                               method_load(s, "lobatto3a", false)};
    const double z = -1e5, factors[] = {(1 + z / 2) / (1 - z / 2),
                                        (1 + z / 2 + z * z / 12) / (1 - z / 2 + z * z / 12)};
    for (size_t m = 0; m < COUNT_OF(factors); m++)
        for (size_t i = 1; i < COUNT_OF(SOLVERS); i++) {
            in_case("%zu, %s", m, SOLVERS[i]);
            integrator *it = integrate(s, methods[m], in, SOLVERS[i], &(double){2}, 0.1, 20);
            EXPECT_NEAR(*solution_of(s, it), 1 + pow(factors[m], 20), 1e-8);
        }
}

/* A pendulum with its angle in the unit u, beside a component that decays on its own. */
static void write_pendulum(scope *s)
{
    write_json(s, "p.json",
               "{'equations': {'p': '-sin(q/u)', 'q': 'u*p', 'M': '-M/3'}, "
               "'parameters': {'u': 1}, 'initial': [0, 2, 1]}");
}

static const char *const METHODS[] = {"midpoint", "4124D", "gauss4", "gauss16", "lobatto3a"};

TEST(units, other_units_and_bystanders_change_only_the_rounding)
{
    write_pendulum(s);
    uint64_t seed = 1;
    for (size_t m = 0; m < COUNT_OF(METHODS); m++)
        for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
            const char *run = text_of(s, "run p.json -m %s --solver %s --step 0.4 --steps 20",
                                      METHODS[m], SOLVERS[i]);
            const cJSON *plain = glint_json(s, "%s", run);
            for (int trial = 0; trial < 3; trial++) {
                const double u = pow(10, 40 * random_signed(&seed)),
                             M = pow(10, 100 * random_signed(&seed));
                in_case("%s, u = %g, M = %g", run, u, M);
                const cJSON *other =
                    glint_json(s, "%s -p u=%.17g --y0 0,%.17g,%g", run, u, 2 * u, M);
                EXPECT_NEAR(number_at(s, other, "y/0"), number_at(s, plain, "y/0"), 1e-13);
                EXPECT_NEAR(number_at(s, other, "y/1") / u, number_at(s, plain, "y/1"), 1e-13);
            }
        }
}

TEST(units, other_units_and_bystanders_change_only_the_rounding_in_lanes)
{
    enum { ORBITS = 32 };
    write_pendulum(s);
    uint64_t seed = 2;
    double units[ORBITS];
    const char *starts = "u,q,M\n";
    for (size_t i = 0; i < ORBITS; i++) {
        units[i] = i ? pow(10, 40 * random_signed(&seed)) : 1;
        starts = text_of(s, "%s%.17g,%.17g,%g\n", starts, units[i], 2 * units[i],
                         i ? pow(10, 100 * random_signed(&seed)) : 1);
    }
    write_text(s, "starts.csv", starts);
    for (size_t m = 0; m < COUNT_OF(METHODS); m++) {
        const char *csv = succeeds(s,
                                   "glint ensemble p.json -m %s --solver fixed-point --step 0.4 "
                                   "--steps 20 --initial starts.csv",
                                   METHODS[m]);
        for (size_t i = 1; i < ORBITS; i++) {
            in_case("%s, orbit %zu", METHODS[m], i);
            EXPECT_NEAR(cell(s, csv, i, "p"), cell(s, csv, 0, "p"), 1e-13);
            EXPECT_NEAR(cell(s, csv, i, "q") / units[i], cell(s, csv, 0, "q"), 1e-13);
        }
    }
}

/* Robertson's reactions, with each species in its own unit y[3 + k]. */
static int rescaled(const glint_instance *self, double t, const double *y, double *dydt)
{
    const double a = y[0] / y[3], b = y[1] / y[4], c = y[2] / y[5];
    dydt[0] = y[3] * (1e4 * b * c - 0.04 * a);
    dydt[1] = y[4] * (0.04 * a - 1e4 * b * c - 3e7 * b * b);
    dydt[2] = y[5] * 3e7 * b * b;
    dydt[3] = dydt[4] = dydt[5] = 0;
    return 0;
}

/* The value at t = 40 is Hairer and Wanner's. */
TEST(units, differenced_jacobians_suit_any_units)
{
    const method *radau = method_load(s, "radau5", false);
    const instance *in = instance_of(s, (glint_problem){.dim = 6, .rhs = rescaled});
    uint64_t seed = 3;
    for (int trial = 0; trial < 40; trial++) {
        double y0[6] = {0};
        for (size_t k = 3; k < 6; k++)
            y0[k] = pow(10, 30 * random_signed(&seed));
        y0[0] = y0[3];
        in_case("units %g, %g, %g", y0[3], y0[4], y0[5]);
        integrator *it = integrate(s, radau, in, trial % 2 ? "auto" : "newton", y0, 0.5, 80);
        EXPECT_NEAR(*solution_of(s, it) / y0[3], 0.7158270687, 1e-6);
    }
}
