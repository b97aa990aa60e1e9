#include "support/shell.h"

#include <math.h>

#define LORENZ                                                                                     \
    "{'equations': {'x': '10*(y-x)', 'y': 'x*(28-z)-y', 'z': 'x*y-8/3*z'}, 'initial': [1, 1, 1]}"

#define LORENZ_PLUGIN                                                                              \
    RHS("f[0] = 10 * (y[1] - y[0]); f[1] = y[0] * (28 - y[2]) - y[1];"                             \
        "f[2] = y[0] * y[1] - 8.0 / 3 * y[2]")                                                     \
    "GLINT_PROBLEM(.dim = 3, .rhs = rhs);"

/* A torus of Hénon and Heiles, at a low energy. */
#define REGULAR "henon-heiles --y0 0.2,0.1,0,0.1"

static double exponent(scope *s, const cJSON *summary, size_t k)
{
    return number_at(s, summary, text_of(s, "lyapunov_spectrum/%zu", k));
}

/* The exponents are Sprott's, and their sum is the trace of the Jacobian. */
static void expect_lorenz(scope *s, const char *settings, double until, double room)
{
    static const double known[] = {0.906, 0, -14.572};
    in_case("%s", settings);
    const cJSON *summary =
        glint_json(s, "run %s --transient 10 --until %g --lyapunov=all", settings, until);
    EXPECT(cJSON_IsFalse(item_at(s, summary, "doubtful")));
    double sum = 0;
    for (size_t k = 0; k < 3; k++) {
        EXPECT_NEAR(exponent(s, summary, k), known[k], until >= 2000 ? 0.02 : 0.2);
        sum += exponent(s, summary, k);
    }
    EXPECT_NEAR(sum, -41.0 / 3, room);
    EXPECT(number_at(s, summary, "lyapunov") == exponent(s, summary, 0));
}

TEST(chaos, lorenz_has_its_spectrum_however_it_is_stepped)
{
    write_json(s, "lorenz.json", LORENZ);
    expect_lorenz(s, "lorenz.json", 2000, 1e-6);
    expect_lorenz(s, "lorenz.json -m gauss8 --step 0.02", 100, 1e-6);
    expect_lorenz(s, "lorenz.json -m radau5 --solver newton --step 0.005", 100, 1e-5);
    expect_lorenz(s, "lorenz.json -m gauss8 --clock '1/(1+z^2/900)' --step 0.02", 100, 1e-6);
    expect_lorenz(s, "lorenz.json -m 4124D --step 0.002", 100, 1e-3);
}

TEST(chaos, a_plugin_without_a_jacobian_takes_differences)
{
    write_plugin(s, "lorenz.c", LORENZ_PLUGIN);
    expect_lorenz(s, "lorenz.c --y0 1,1,1 --tolerance 1e-10", 100, 1e-6);
    expect_lorenz(s, "lorenz.c --y0 1,1,1 -m gauss8 --step 0.02", 100, 1e-6);
    expect_lorenz(s, "lorenz.c --y0 1,1,1 -m gauss8 --clock '1/(1+y3^2/900)' --step 0.02", 100,
                  1e-6);
}

/* Each time that x or y passes zero, the differences lose most of their digits. */
TEST(chaos, the_noise_of_differences_does_not_shorten_the_steps)
{
    write_plugin(s, "lorenz.c", LORENZ_PLUGIN);
    for (int start = 1; start <= 4; start++) {
        const char *line = text_of(s, "run lorenz.c --y0 1,1,1.%d --until 60", start);
        const double alone = number_at(s, glint_json(s, "%s", line), "steps");
        EXPECT(number_at(s, glint_json(s, "%s --lyapunov=all", line), "steps") < 1.5 * alone);
    }
}

TEST(chaos, the_exponents_of_a_hamiltonian_pair_off)
{
    static const struct {
        const char *settings;
        size_t dim;
        double room;
    } cases[] = {{"henon-heiles -m gauss8", 4, 1e-12},
                 {"henon-heiles -m blanes-moan4", 4, 1e-12},
                 {"henon-heiles --tolerance 1e-12", 4, 1e-10},
                 {"henon-heiles --step 0.05", 4, 1e-6},
                 {"double-pendulum -m gauss8 --step 0.05", 4, 1e-12},
                 {"fpu-chain -p n=5 -m verlet", 10, 1e-12}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].settings);
        const cJSON *summary =
            glint_json(s, "run %s --until 300 --lyapunov=all", cases[i].settings);
        EXPECT(exponent(s, summary, 0) > 1e-3);
        for (size_t k = 0, last = cases[i].dim - 1; k < last; k++) {
            EXPECT_NEAR(exponent(s, summary, k), -exponent(s, summary, last - k), cases[i].room);
            EXPECT(exponent(s, summary, k) >= exponent(s, summary, k + 1));
        }
    }
}

TEST(chaos, megno_and_sali_tell_a_torus_from_the_sea)
{
    static const char *const steppings[] = {"", "-m blanes-moan4", "--tolerance 1e-9",
                                            "--clock '1+q1^2' -m gauss8 --step 0.5"};
    for (size_t i = 0; i < COUNT_OF(steppings); i++) {
        in_case("%s", steppings[i]);
        const cJSON *torus = glint_json(s, "run " REGULAR " --until 3e4 --megno --sali %s",
                                        steppings[i]),
                    *sea = glint_json(s, "run henon-heiles --until 3e3 --megno --sali %s",
                                      steppings[i]);
        EXPECT_NEAR(number_at(s, torus, "megno"), 2, 0.1);
        EXPECT(number_at(s, torus, "sali") > 1e-4 && !item_at(s, torus, "lyapunov"));
        EXPECT(number_at(s, sea, "megno") > 10 && number_at(s, sea, "sali") < 1e-8);
    }
}

/* Kepler's orbits are regular, so any MEGNO that is far from 2 is the steps' own work. */
TEST(chaos, uneven_steps_fake_no_chaos_in_silence)
{
    static const struct {
        const char *settings;
        bool coarse;
    } cases[] = {{"--clock 'hypot(q1,q2)' -m midpoint --step 0.05", true},
                 {"--clock 'hypot(q1,q2)' -m gauss4 --step 0.2", true},
                 {"--clock 'hypot(q1,q2)' -m 4124D --step 0.1", true},
                 {"-p e=0.99 -m gauss4 --tolerance 1e-6", true},
                 {"--clock 'hypot(q1,q2)' -m gauss8 --step 0.2", false},
                 {"-p e=0.99 --tolerance 1e-12", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].settings);
        succeeds(s, "glint run kepler --megno --until 590 --checkpoint %zu.ckpt %s", i,
                 cases[i].settings);
        const cJSON *summary = glint_json(s, "resume %zu.ckpt --until 600", i);
        EXPECT(cJSON_IsTrue(item_at(s, summary, "doubtful")) == cases[i].coarse);
        EXPECT(cases[i].coarse || fabs(number_at(s, summary, "megno") - 2) < 0.1);
    }
    EXPECT_HAS(succeeds(s, "glint ensemble kepler --sweep e=0.5:0.6:2 --megno --until 300 %s",
                        cases->settings),
               "doubtful: uneven steps");
    silently(s, "glint run henon-heiles --megno --until 1e3 --clock 1+q1^2 -m gauss4 --step 0.2");
}

/* After the transient the vectors lie along the axes, and grow at the rates on the diagonal. */
TEST(chaos, a_linear_system_has_exact_indicators)
{
    write_json(s, "linear.json",
               "{'equations': {'a': '-2*a', 'b': 'b/2', 'c': '-c/2', 'd': '-7*d', 'e': '-4*e'}, "
               "'initial': [0, 0, 0, 0, 0], 'method': 'gauss8', 'step': 0.05}");
    static const double rates[] = {0.5, -0.5, -2, -4, -7};
    const cJSON *all = glint_json(
                    s, "run linear.json --transient 40 --until 60 --lyapunov=all --megno"),
                *back = glint_json(s, "run linear.json --transient 40 --until -60 --lyapunov=2");
    for (size_t k = 0; k < COUNT_OF(rates); k++)
        EXPECT_NEAR(exponent(s, all, k), rates[k], 1e-9);
    EXPECT_NEAR(number_at(s, all, "megno"), 0.5 * 20 / 2, 1e-9);
    EXPECT_NEAR(exponent(s, back, 0), 7, 1e-9);
    EXPECT_NEAR(exponent(s, back, 1), 4, 1e-9);
    EXPECT(!item_at(s, back, "lyapunov_spectrum/2"));
    const double early = number_at(s, glint_json(s, "run linear.json --until 40 --sali"), "sali"),
                 late = number_at(s, glint_json(s, "run linear.json --until 140 --sali"), "sali");
    EXPECT_NEAR(log(early / late), (rates[0] - rates[1]) * 100, 1e-9);

    const outcome coarse = shell(s, "glint run linear.json --step 1 --until 60 --lyapunov=all");
    EXPECT_HAS(coarse.err, "the smallest Lyapunov exponents are in doubt");
}

/* The orbit stays at y = 0, so only a tangent vector feels the fast decay. The exponent is -1. */
TEST(chaos, a_step_that_is_too_long_only_for_the_vector_is_doubted)
{
    write_json(s, "flat.json",
               "{'equations': {'x': '-x', 'y': '-400*y'}, 'initial': [1, 0], 'until': 9}");
    static const char *const lines[] = {"run flat.json -m rk4 --step 0.01 --lyapunov",
                                        "run flat.json -m rk4 --step 0.01 --clock 1 --megno",
                                        "run flat.json -m midpoint --step 0.2 --lyapunov",
                                        "run pendulum --y0 0,0 -m verlet --step 3 --lyapunov"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        EXPECT_HAS(shell(s, text_of(s, "glint %s", lines[i])).err, "not resolve the tangent");
    const char *damped = "run flat.json -m radau5 --solver newton --step 0.1 --lyapunov";
    silently(s, "glint %s", damped);
    EXPECT_HAS(shell(s, text_of(s, "glint %s=2 --clock 1", damped)).err, "smallest Lyapunov");
}

/* A source of strength a at an end of the chain holds a mode with the rate a + 1/a - 2. */
TEST(chaos, long_arrays_have_their_tangents_from_a_sparse_jacobian)
{
    write_json(s, "chain.json",
               "{'parameters': {'N': 300}, 'definitions': {'u[0]': '4*u[1]', 'u[N+1]': '3*u[N]'}, "
               "'equations': {'u[i=1..N]': 'u[i-1] - 2*u[i] + u[i+1]'}, "
               "'initial': {'u[1..N]': 0}}");
    const cJSON *summary =
        glint_json(s, "run chain.json -m rk4 --step 0.05 --transient 15 --until 16 --lyapunov=2");
    EXPECT_NEAR(exponent(s, summary, 0), 2.25, 1e-4);
    EXPECT_NEAR(exponent(s, summary, 1), 4.0 / 3, 1e-4);
}

static const char *const COLUMNS[] = {"lyapunov", "lyapunov_1", "lyapunov_2", "megno", "sali"};

TEST(chaos, lanes_agree_with_single_runs_and_ignore_their_neighbours)
{
    static const char *const cases[] = {"henon-heiles", "henon-heiles -m blanes-moan4", "kepler",
                                        "double-pendulum", "double-pendulum -m gauss4"};
    static const char *const keys[] = {"lyapunov", "lyapunov_spectrum/0", "lyapunov_spectrum/1",
                                       "megno", "sali"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i]);
        const char *asked = text_of(s, "%s --steps 900 --lyapunov=2 --megno --sali", cases[i]);
        const char *many = succeeds(s, "glint ensemble %s --sweep p1=0.1:0.3:19 -o -", asked),
                   *one = succeeds(s, "glint ensemble %s --sweep p1=0.1:0.1:1 -o -", asked);
        const cJSON *alone = glint_json(s, "run %s --y0 p1=0.1", asked);
        for (size_t k = 0; k < COUNT_OF(COLUMNS); k++) {
            const double value = cell(s, many, 0, COLUMNS[k]);
            EXPECT(value == cell(s, one, 0, COLUMNS[k]), "%s", COLUMNS[k]);
            EXPECT_NEAR(value, number_at(s, alone, keys[k]), 1e-6 * fabs(value));
        }
    }
    EXPECT_HAS(succeeds(s, "glint ensemble pendulum --sweep q=1:2:3 --megno -o m.csv"), "lanes");
}

TEST(chaos, a_resumed_run_finds_the_same_bits)
{
    static const char *const steppings[] = {"",
                                            "-m verlet",
                                            "-m gauss8",
                                            "--tolerance 1e-9",
                                            "--clock '1+q1^2' --step 0.2",
                                            "--transient 50",
                                            "--transient 250"};
    for (size_t i = 0; i < COUNT_OF(steppings); i++) {
        in_case("%s", steppings[i]);
        const char *run =
            text_of(s, "run henon-heiles --lyapunov=3 --megno --sali %s", steppings[i]);
        const cJSON *whole = glint_json(s, "%s --until 500", run);
        succeeds(s, "glint %s --until 251.3 --checkpoint %zu.ckpt", run, i);
        const cJSON *parts = glint_json(s, "resume %zu.ckpt --until 500", i);
        EXPECT(exponent(s, whole, 2) == exponent(s, parts, 2));
        EXPECT(number_at(s, whole, "megno") == number_at(s, parts, "megno"));
        EXPECT(number_at(s, whole, "sali") == number_at(s, parts, "sali"));
    }
}

TEST(chaos, bad_requests_are_refused)
{
    fails(s, 2, "from 1 to 4, not 5", "glint run kepler --lyapunov=5");
    fails(s, 2, "from 1 to 4, not 0", "glint run kepler --lyapunov=0");
    fails(s, 2, "--lyapunov=3", "glint run kepler --lyapunov 3");
    fails(s, 2, "--megno needs a span", "glint run kepler --megno --steps 0");
    fails(s, 2, "past the limit", "glint run fpu-chain -p n=1e5 --lyapunov=all");
}

TEST(chaos, verify_finds_a_wrong_variational_kernel)
{
    write_plugin(
        s, "wrong.c",
        RHS("f[0] = y[0] * y[0]") "static int both(const glint_instance *self, double t, "
                                  "const double *y, double *f) {f[1] = y[0] * y[1]; return "
                                  "rhs(self, t, y, f);}"
                                  "static const glint_kernel list[] = {{both}, {0}};"
                                  "GLINT_PROBLEM(.dim = 1, .rhs = rhs, .variational = list);");
    const outcome found = shell(s, "glint verify wrong.c --y0 1");
    EXPECT(found.status == 1);
    EXPECT_HAS(found.out, "for dydt[1] (the tangent's y1)");
    fails(s, 2, "two components", "glint run wrong.c --y0 1 --until 0.1 --sali");
}
