#include "base/random.h"
#include "support/studies.h"

#include <complex.h>
#include <math.h>

static double complex multiplier_at(scope *s, const cJSON *orbit, size_t k)
{
    return number_at(s, orbit, text_of(s, "multipliers/%zu/re", k)) +
           number_at(s, orbit, text_of(s, "multipliers/%zu/im", k)) * I;
}

static void expect_verdict(scope *s, const cJSON *orbit, const char *verdict)
{
    EXPECT(!strcmp(string_at(s, orbit, "stability"), verdict), "%s",
           string_at(s, orbit, "stability"));
    EXPECT(cJSON_IsTrue(item_at(s, orbit, "stable")) == (strcmp(verdict, "unstable") != 0));
}

/* x and v are in units of their own, and time runs at any rate, even backward. */
static void write_van_der_pol(scope *s)
{
    write_json(s, "vdp.json",
               "{'parameters': {'a': 1, 'b': 1, 'rate': 1}, 'equations': "
               "{'x': 'rate*a*v/b', 'v': 'rate*((1-(x/a)^2)*v - b*x/a)'}}");
}

static const double CYCLE_PERIOD = 6.66328685932313, CYCLE_AMPLITUDE = 2.00861986087484,
                    CYCLE_MULTIPLIER = 8.596950636e-4;

TEST(periodic, finds_van_der_pols_cycle_in_any_units)
{
    write_van_der_pol(s);
    uint64_t seed = 5;
    for (int i = 0; i < 4; i++) {
        const double a = pow(1e12, !!i * random_signed(&seed)),
                     b = pow(1e12, !!i * random_signed(&seed)),
                     rate = pow(1e9, !!i * random_signed(&seed));
        in_case("units %g, %g and %g", a, b, rate);
        const cJSON *orbit = glint_json(
            s, "periodic vdp.json -p a=%.17g -p b=%.17g -p rate=%.17g --y0 '2*a,0' --period 6/rate",
            a, b, rate);
        EXPECT_NEAR(number_at(s, orbit, "period") * rate, CYCLE_PERIOD, 1e-13);
        EXPECT_NEAR(number_at(s, orbit, "y/0") / a, CYCLE_AMPLITUDE, 1e-13);
        EXPECT_NEAR(cabs(multiplier_at(s, orbit, 0) - 1), 0, 1e-12);
        EXPECT_NEAR(cabs(multiplier_at(s, orbit, 1) - CYCLE_MULTIPLIER), 0, 1e-12);
        EXPECT_NEAR(number_at(s, orbit, "monodromy/0/0") + number_at(s, orbit, "monodromy/1/1"),
                    1 + CYCLE_MULTIPLIER, 1e-12);
        expect_verdict(s, orbit, "asymptotically stable");
    }
}

TEST(periodic, finds_a_cycle_that_repels)
{
    write_van_der_pol(s);
    const cJSON *orbit = glint_json(s, "periodic vdp.json -p rate=-1 --y0 2.3,0 --period 6");
    EXPECT_NEAR(number_at(s, orbit, "period"), CYCLE_PERIOD, 1e-13);
    EXPECT_NEAR(creal(multiplier_at(s, orbit, 0)) * CYCLE_MULTIPLIER, 1, 1e-9);
    expect_verdict(s, orbit, "unstable");
}

TEST(periodic, is_as_accurate_as_its_steps)
{
    static const struct {
        const char *settings;
        double error;
    } cases[] = {{"--step 0.01", 1e-7},
                 {"-m rk4 --steps 200", 1e-4},
                 {"-m gauss8 --steps 100", 1e-10},
                 {"--tolerance 1e-7", 1e-6},
                 {"-m radau5 --tolerance 1e-9", 1e-7}};
    write_van_der_pol(s);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].settings);
        const cJSON *orbit =
            glint_json(s, "periodic vdp.json --y0 2,0 --period 6 %s", cases[i].settings);
        EXPECT_NEAR(number_at(s, orbit, "period"), CYCLE_PERIOD, cases[i].error);
        EXPECT_NEAR(creal(multiplier_at(s, orbit, 1)), CYCLE_MULTIPLIER,
                    number_at(s, orbit, "multipliers/1/error") + 1e-13);
    }
}

TEST(periodic, recovers_from_a_poor_period)
{
    write_van_der_pol(s);
    EXPECT_NEAR(number_at(s, glint_json(s, "periodic vdp.json --y0 2,0 --period 4"), "period"),
                CYCLE_PERIOD, 1e-13);
}

TEST(periodic, needs_no_jacobian)
{
    write_plugin(
        s, "bare.c",
        RHS("f[0] = y[1]; f[1] = (1 - y[0] * y[0]) * y[1] - y[0]; f[2] = -y[2]") "GLINT_PROBLEM(."
                                                                                 "dim = 3, .rhs = "
                                                                                 "rhs);");
    const cJSON *orbit = glint_json(s, "periodic bare.c --y0 2,0,0 --period 6");
    EXPECT_NEAR(number_at(s, orbit, "period"), CYCLE_PERIOD, 1e-13);
    EXPECT_NEAR(creal(multiplier_at(s, orbit, 1)), exp(-CYCLE_PERIOD), 1e-9);
    EXPECT_NEAR(creal(multiplier_at(s, orbit, 2)), CYCLE_MULTIPLIER, 1e-9);
}

/* The shipped Hénon-Heiles problem has its exact Jacobian. */
TEST(periodic, needs_no_jacobian_where_components_are_small)
{
    write_plugin(s, "bare.c",
                 RHS("f[0] = -y[2] - 2 * y[2] * y[3]; f[1] = -y[3] - y[2] * y[2] + y[3] * y[3];"
                     "f[2] = y[0]; f[3] = y[1]") "GLINT_PROBLEM(.dim = 4, .rhs = rhs);");
    const char *guess = "--y0 0.42,0,0,0.3 --period 6.08 --keep-period";
    const cJSON *bare = glint_json(s, "periodic bare.c %s", guess),
                *exact = glint_json(s, "periodic henon-heiles %s", guess);
    EXPECT_NEAR(number_at(s, bare, "y/3"), number_at(s, exact, "y/3"), 1e-10);
    for (size_t k = 0; k < 16; k++) {
        const char *entry = text_of(s, "monodromy/%zu/%zu", k / 4, k % 4);
        EXPECT_NEAR(number_at(s, bare, entry), number_at(s, exact, entry), 1e-7);
    }
    expect_verdict(s, bare, "linearly stable");
}

TEST(periodic, tells_of_a_shorter_period)
{
    write_van_der_pol(s);
    const cJSON *orbit = glint_json(s, "periodic vdp.json --y0 2,0 --period 20");
    EXPECT_NEAR(number_at(s, orbit, "period"), CYCLE_PERIOD, 1e-13);
    EXPECT_HAS(string_at(s, orbit, "warnings/0/message"), "3 times a shorter one");
}

/* The energy, the period and the two rotation numbers are Simó's (2002). */
TEST(periodic, finds_the_figure_eight_from_four_digits)
{
    write_json(s, "eight.json",
               "{'p': ['u1','v1','u2','v2','u3','v3'], 'q': ['x1','y1','x2','y2','x3','y3'], "
               "'hamiltonian': '(u1^2+v1^2+u2^2+v2^2+u3^2+v3^2)/2 - 1/sqrt((x1-x2)^2+(y1-y2)^2) - "
               "1/sqrt((x1-x3)^2+(y1-y3)^2) - 1/sqrt((x2-x3)^2+(y2-y3)^2)'}");
    const cJSON *orbit = glint_json(s, "periodic eight.json --period 6.326 --level H=-1.28714199 "
                                       "--adjust u1 --y0 0.4662,0.4324,0.4662,0.4324,-0.9324,"
                                       "-0.8647,0.97,-0.2431,-0.97,0.2431,0,0");
    EXPECT_NEAR(number_at(s, orbit, "period"), 6.32591398, 1e-7);
    EXPECT(number_at(s, orbit, "residual") < 1e-13);
    expect_verdict(s, orbit, "linearly stable");
    int trivial = 0, slow = 0, fast = 0;
    for (size_t k = 0; k < 12; k++) {
        const double complex value = multiplier_at(s, orbit, k);
        const double turns = fabs(carg(value)) / (2 * M_PI);
        trivial += cabs(value - 1) < 1e-5;
        slow += fabs(turns - 0.00842272) < 1e-8;
        fast += fabs(turns - 0.29809253) < 1e-8;
    }
    EXPECT(trivial == 8 && slow == 2 && fast == 2, "%d, %d and %d", trivial, slow, fast);
}

/* Every orbit near it is periodic too, and the problem has a coarse step of its own. */
TEST(periodic, stays_by_the_guess_in_keplers_family)
{
    const cJSON *orbit = glint_json(s, "periodic kepler -p e=0.6 --period 6.2");
    EXPECT_NEAR(number_at(s, orbit, "period"), 2 * M_PI, 1e-13);
    EXPECT_NEAR(number_at(s, orbit, "y/2"), 0.4, 1e-13);
    EXPECT(!strcmp(string_at(s, orbit, "held"), "H"));
    expect_verdict(s, orbit, "linearly stable");
    orbit = glint_json(s, "periodic kepler -p e=0.6 --period 6.2 -m verlet --steps 2000");
    EXPECT_NEAR(number_at(s, orbit, "period"), 2 * M_PI, 0.01);
    EXPECT_NEAR(number_at(s, orbit, "y/2"), 0.4, 0.01);
    expect_verdict(s, orbit, "linearly stable");
}

/* By the arithmetic-geometric mean. */
static double pendulum_period(double amplitude)
{
    double a = 1, b = cos(amplitude / 2);
    for (int i = 0; i < 10; i++) {
        const double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return 2 * M_PI / a;
}

TEST(periodic, keeps_the_energy_or_the_period)
{
    const cJSON *orbit = glint_json(s, "periodic pendulum --y0 p=0,q=2 --period 8");
    EXPECT_NEAR(number_at(s, orbit, "period"), pendulum_period(2), 1e-13);
    orbit = glint_json(s, "periodic pendulum --y0 p=0,q=3.14 --period 34");
    EXPECT_NEAR(number_at(s, orbit, "period"), pendulum_period(3.14), 1e-8);
    orbit = glint_json(s, "periodic pendulum --y0 p=0,q=2 --period 8 --keep-period");
    EXPECT(number_at(s, orbit, "period") == 8);
    EXPECT_NEAR(pendulum_period(number_at(s, orbit, "y/1")), 8, 1e-13);
}

TEST(periodic, finds_arenstorfs_orbit)
{
    const cJSON *orbit = glint_json(
        s, "periodic " DATA(
               "arenstorf.json") " --y0 0.994,0,0,-2.002 "
                                 "--period 17.0652165601579625588917206249 --keep-period");
    EXPECT_NEAR(number_at(s, orbit, "y/0"), 0.994, 1e-11);
    EXPECT_NEAR(number_at(s, orbit, "y/3"), -2.00158510637908252, 1e-9);
    EXPECT_NEAR(cabs(multiplier_at(s, orbit, 0) * multiplier_at(s, orbit, 3) - 1), 0, 1e-6);
    expect_verdict(s, orbit, "unstable");
}

static void write_oscillator(scope *s)
{
    write_json(s, "forced.json",
               "{'parameters': {'k': 1, 'c': 0.2, 'F': 1, 'w': 1.3}, "
               "'equations': {'x': 'v', 'v': 'F*cos(w*t) - k*x - c*v'}}");
}

/* With k = -36 an error grows by 1e12 in a period. */
TEST(periodic, finds_the_response_to_a_force)
{
    static const double stiffnesses[] = {1, -36};
    write_oscillator(s);
    for (size_t i = 0; i < COUNT_OF(stiffnesses); i++) {
        const double k = stiffnesses[i], w = 1.3, period = 2 * M_PI / w;
        const double complex x = cexp(I * w * 0.5) / (k - w * w + 0.2 * w * I),
                             largest = cexp((csqrt(0.01 - k) - 0.1) * period);
        const cJSON *orbit =
            glint_json(s, "periodic forced.json -p k=%g --y0 0,0 --from 0.5 --period '2*pi/w'", k);
        EXPECT_NEAR(number_at(s, orbit, "period"), period, 1e-15);
        EXPECT_NEAR(number_at(s, orbit, "y/0"), creal(x), 1e-14);
        EXPECT_NEAR(number_at(s, orbit, "y/1"), creal(I * w * x), 1e-14);
        EXPECT_NEAR(creal(multiplier_at(s, orbit, 0)) / creal(largest), 1, 1e-12);
        expect_verdict(s, orbit, k > 0 ? "asymptotically stable" : "unstable");
    }
}

TEST(periodic, takes_the_period_of_the_force)
{
    write_oscillator(s);
    const cJSON *orbit = glint_json(s, "periodic forced.json --y0 0,0 --period 9.7");
    EXPECT_NEAR(number_at(s, orbit, "period"), 4 * M_PI / 1.3, 1e-13);
    EXPECT_NEAR(number_at(s, orbit, "least_period"), 2 * M_PI / 1.3, 1e-13);
    EXPECT_HAS(string_at(s, orbit, "warnings/0/message"), "so that is the period");
    fails(s, 2, "does not repeat", "glint periodic forced.json --y0 0,0 --period 7");
}

TEST(periodic, says_what_it_does_not_find)
{
    write_oscillator(s);
    fails(s, 1, "only an equilibrium, at x = 0, v = 0",
          "glint periodic forced.json -p F=0 --y0 1,0 --period 6");
    fails(s, 1, "only an equilibrium, at x = 0.5, v = 0",
          "glint periodic forced.json -p w=0 -p k=2 --y0 1,0 --period 4");
    fails(s, 1, "only an equilibrium", "glint periodic pendulum --y0 0,pi --period 6");
    fails(s, 1, "found no periodic orbit near",
          "glint periodic forced.json -p c=0 -p w=1 --y0 1,0 --period '2*pi'");
    fails(s, 1, "found no periodic orbit", "glint periodic kepler --y0 0,2,1,0 --period 6");
    fails(s, 1, "hardly moves", "glint periodic kepler --period 1e-300");
    fails(s, 2, "give --period", "glint periodic kepler");
    fails(s, 2, "must be positive", "glint periodic kepler --period 0");
}

TEST(periodic, gives_the_orbits_rows)
{
    const char *rows = succeeds(s, "glint periodic pendulum --y0 0,2 --period 8 --samples 4 -o -");
    EXPECT(count_rows(rows) == 5);
    EXPECT_NEAR(cell(s, rows, 2, "q"), -2, 1e-13);
    const glint_study *study =
        study_done(s, study_of(s, "periodic", "pendulum", "y0=0,2 period=8 samples=4"));
    EXPECT_NEAR(study_cell(study, 4, "t"), pendulum_period(2), 1e-13);
    EXPECT_NEAR(number_at(s, parsed(s, glint_study_summary(study)), "y/1"), 2, 1e-13);
}

/* A turn of th' = a - sin(th) takes 2 pi / sqrt(a^2 - 1). */
TEST(periodic, lets_an_angle_gain_whole_turns)
{
    write_json(s, "phase.json", "{'parameters': {'a': 1.25}, 'equations': {'th': 'a - sin(th)'}}");
    static const char *const guesses[] = {"--y0 0 --period 8", "--y0 100 --period 17",
                                          "--y0 1 --period 9 -p a=-1.25",
                                          "--y0 0 --period 8 -m gauss8 --steps 200"};
    for (size_t i = 0; i < COUNT_OF(guesses); i++) {
        in_case("%s", guesses[i]);
        EXPECT_NEAR(number_at(s, glint_json(s, "periodic phase.json %s", guesses[i]), "period"),
                    2 * M_PI / 0.75, 1e-11);
    }
    /* A pendulum that passes the bottom with p = 2 / k goes round in 2 k K(k). */
    const cJSON *orbit = glint_json(s, "periodic pendulum --y0 p=4,q=0 --period 1.5");
    EXPECT_NEAR(number_at(s, orbit, "period"), pendulum_period(M_PI / 3) / 4, 1e-13);
    EXPECT_HAS(string_at(s, orbit, "warnings/0/message"), "changes q by 2 pi");
}

/* The phase locks at th = t + pi/6, where a disturbance decays at the rate 2 cos(pi/6). */
TEST(periodic, finds_a_rotation_that_is_locked_to_its_force)
{
    write_json(s, "lock.json", "{'equations': {'th': '2 - 2*sin(th - t)'}}");
    const cJSON *orbit = glint_json(s, "periodic lock.json --y0 0 --period '2*pi'");
    EXPECT_NEAR(number_at(s, orbit, "y/0"), M_PI / 6, 1e-13);
    EXPECT_NEAR(log(creal(multiplier_at(s, orbit, 0))), -2 * M_PI * sqrt(3), 1e-10);
}

/* Where v = 0, the plane across the flow is v = 0. */
TEST(periodic, begins_on_the_plane_of_a_poor_guess_at_a_relaxation)
{
    write_json(s, "relax.json", "{'equations': {'x': 'v', 'v': '5*(1 - x^2)*v - x'}}");
    static const char *const guesses[] = {"2,0 --period 13", "1,0 --period 10", "1,0 --period 13"};
    for (size_t i = 0; i < COUNT_OF(guesses); i++) {
        in_case("%s", guesses[i]);
        const cJSON *orbit = glint_json(s, "periodic relax.json --y0 %s", guesses[i]);
        EXPECT_NEAR(number_at(s, orbit, "y/1"), 0, 1e-11);
        EXPECT(number_at(s, orbit, "y/0") > 1);
    }
}

TEST(periodic, doubts_multipliers_that_miss_a_jump)
{
    write_json(s, "relay.json",
               "{'parameters': {'k': 0}, 'equations': "
               "{'x': 'v', 'v': '-v/5 - x - k*sign(x) + sign(cos(t/2))'}}");
    for (int fixed = 0; fixed < 2; fixed++) {
        const char *line = text_of(s, "glint periodic relay.json --y0 1,0 --period 4*pi %s",
                                   fixed ? "-m gauss4 --steps 400" : "");
        in_case("%s", line);
        EXPECT_HAS(shell(s, text_of(s, "%s -p k=0.05", line)).err, "the force jumps");
        EXPECT(!strstr(shell(s, line).err, "the force jumps"));
    }
}
