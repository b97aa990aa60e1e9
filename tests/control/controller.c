#include "base/random.h"
#include "support/shell.h"

static double miss(scope *s, const cJSON *run, const double *wanted, size_t dim)
{
    double worst = 0;
    for (size_t k = 0; k < dim; k++)
        worst = MAXIMUM(fabs(number_at(s, run, text_of(s, "y/%zu", k)) - wanted[k]), worst);
    return worst;
}

TEST(controller, hard_problems_need_no_options)
{
    const cJSON *run = glint_json(s, "run %s", DATA("arenstorf.json"));
    EXPECT(miss(s, run, (double[]){0.994, 0, 0, -2.00158510637908252}, 4) < 1e-9);

    run = glint_json(s, "run %s --until 40", DATA("robertson.json"));
    EXPECT(miss(s, run, (double[]){0.7158270687, 9.185534765e-6, 0.2841637457}, 3) < 1e-10);
    EXPECT(number_at(s, run, "steps") < 2000);
    EXPECT_HAS(string_at(s, run, "method"), "radau13");

    /* Late, y1' = -k3 (k1 / k2)^2 y1^2. */
    run = glint_json(s, "run %s --until 1e11", DATA("robertson.json"));
    EXPECT_NEAR(number_at(s, run, "y/0") * 1e11 * 3e7 * 4e-6 * 4e-6, 1, 1e-4);
}

/* Its angles grow until they seem to stand still, and now and then its momenta turn together. */
TEST(controller, a_tumbling_pendulum_is_not_taken_for_stiff)
{
    for (int digits = 4; digits <= 12; digits += 4)
        silently(s, "glint run double-pendulum --y0 0,0,1e4,-3e4 --tolerance 1e-%d --until 3000",
                 digits);
}

TEST(controller, a_slipping_phase_is_not_taken_for_stiff)
{
    write_json(s, "phase.json", "{'equations': {'th': '1.1 - sin(th)'}, 'initial': [1000]}");
    for (int digits = 6; digits <= 12; digits += 3)
        silently(s, "glint run phase.json --tolerance 1e-%d --until 2000", digits);
    silently(s, "glint run phase.json --y0 1e5 --tolerance 1e-12 --until 3000");
}

/* The rate is that of Hodgkin and Huxley's gates, and is 0 / 0 twice in each turn. Its derivative
 * loses all its digits there. */
TEST(controller, steps_do_not_close_in_on_a_removable_singularity)
{
    write_json(s, "gate.json",
               "{'definitions': {'x': 'V + 55'}, 'initial': [-54.9, 0, 0], "
               "'equations': {'V': 'u', 'u': '-x', 'n': 'x/(1 - exp(-x)) - n'}}");
    const cJSON *run = glint_json(s, "run gate.json --until 1500 --lyapunov=all");
    EXPECT(number_at(s, run, "doubtful") == 0);
    EXPECT(number_at(s, run, "least_step") > 1e-6);
    EXPECT_NEAR(number_at(s, run, "lyapunov_spectrum/2"), -1, 1e-2);
}

/* Kepler's orbits have the period 2 pi. */
TEST(controller, errors_fall_with_the_tolerance)
{
    static const char *const methods[] = {"gauss16", "gauss8", "rk4", "radau5", "blanes-moan6"};
    for (size_t m = 0; m < COUNT_OF(methods); m++)
        for (int digits = 4; digits <= 14; digits += 2) {
            in_case("%s, 1e-%d", methods[m], digits);
            const cJSON *run =
                glint_json(s, "run kepler -p e=0.8 --until '2*pi' -m %s --tolerance 1e-%d",
                           methods[m], digits);
            const double error = miss(s, run, (double[]){0, 3, 0.2, 0}, 4),
                         steps = number_at(s, run, "steps");
            EXPECT(error < 300 * steps * pow(10, -digits), "%g in %g steps", error, steps);
        }
}

TEST(controller, units_change_no_step)
{
    write_json(s, "units.json",
               "{'parameters': {'a': 1, 'b': 1, 'c': 1}, 'initial': {'x': 'a', 'y': '2*b'},"
               " 'equations': {'x': 'c*x*(1-y/b)', 'y': 'c*y*(x/a-2)'}}");
    const cJSON *plain = glint_json(s, "run units.json --until 20 --tolerance 1e-7");
    for (uint64_t seed = 1, round = 0; round < 4; round++) {
        const double a = pow(10, 40 * random_signed(&seed)), b = pow(10, 40 * random_signed(&seed)),
                     c = pow(10, 15 * random_signed(&seed));
        in_case("%g %g %g", a, b, c);
        const cJSON *run = glint_json(
            s, "run units.json -p a=%.17g -p b=%.17g -p c=%.17g --until %.17g --tolerance 1e-7", a,
            b, c, 20 / c);
        EXPECT_NEAR(number_at(s, run, "steps"), number_at(s, plain, "steps"), 0);
        EXPECT_NEAR(number_at(s, run, "y/0") / a, number_at(s, plain, "y/0"), 1e-11);
    }
}

/* A drift would make the error 30 times as large. */
TEST(controller, a_symmetric_method_keeps_the_energy_at_a_loose_tolerance)
{
    static const char *const controls[] = {"--tolerance 1e-12", "-m gauss8 --tolerance 1e-9"};
    for (size_t i = 0; i < COUNT_OF(controls); i++) {
        double errors[2];
        for (int longer = 0; longer < 2; longer++)
            errors[longer] = number_at(s,
                                       glint_json(s, "run kepler -p e=0.9 --until %d --every 1 %s",
                                                  longer ? 9000 : 300, controls[i]),
                                       "invariants/H/max_error");
        EXPECT(errors[1] < 4 * errors[0], "%s: %g, then %g", controls[i], errors[0], errors[1]);
    }
}

/* One plugin for all the obstacles, since each file costs a compile. */
static const char *run_obstacle(scope *s, const char *name, const char *options)
{
    static const char *const names[] = {
        "blow-up", "collision", "jump",  "switch", "friction", "root",  "rest",  "noise", "stairs",
        "decay",   "floor",     "latch", "tank",   "arc",      "onset", "spike", "relax", "pulse"};
    write_plugin(
        s, "obstacles.c",
        "static double sign(double x) { return (x > 0) - (x < 0); }\n" RHS(
            "const double x = y[0], v = y[1]; f[0] = v; f[1] = -x; f[2] = 0;"
            "switch ((int)self->parameters[0]) {"
            "case 0: f[2] = y[2] * y[2]; break;"
            "case 1: f[1] = -sign(x) / (x * x); break;"
            "case 2: f[1] = -sign(x); break;"
            "case 3: f[1] += (1 + sign(t - 1)) / 2; break;"
            "case 4: f[1] -= 0.1 * sign(v); break;"
            "case 5: f[2] = sqrt(1 - t); break;"
            "case 6: f[2] = pow(t, 14) * exp(-t); break;"
            "case 7: f[2] = sin(x) * sin(x) + cos(x) * cos(x) - 1; break;"
            "case 8: f[1] = 1 - exp(x) - v; break;"
            "case 9: f[2] = -y[2]; break;"
            "case 10: f[2] = floor(3 * x); f[1] = 0; break;"
            "case 11: f[1] += 100 * (x > 1.01); break;"
            "case 12: f[2] = -sqrt(fmax(y[2], 0)); break;"
            "case 13: f[2] = sqrt(1 - t * t); break;"
            "case 14: f[2] = pow(fmax(t - 1, 0), 20); break;"
            "case 15: f[2] = 1 / sqrt(t); break;"
            "case 16: f[1] += 1000 * (1 - x * x) * v; break;"
            "default: f[2] = exp(-(t - 50) * (t - 50)); }") "static const glint_parameter "
                                                            "parameters[] = {{\"kind\", 0}, {0}};\n"
                                                            "GLINT_PROBLEM(.dim = 3, .rhs = rhs, "
                                                            ".parameters = parameters);");
    size_t kind = 0;
    while (strcmp(names[kind], name) != 0)
        kind++;
    in_case("%s", name);
    return text_of(s, "run obstacles.c -p kind=%zu %s", kind, options);
}

static void expect_end(scope *s, const char *name, const char *options, size_t k, double wanted,
                       double tolerance)
{
    const cJSON *run = glint_json(s, "%s", run_obstacle(s, name, options));
    EXPECT_NEAR(number_at(s, run, text_of(s, "y/%zu", k)), wanted, tolerance);
    EXPECT(number_at(s, run, "steps") < 2000);
}

TEST(controller, obstacles_are_passed_or_named)
{
    expect_end(s, "jump", "--y0 0.5,0,0 --until 12", 0, 0.5, 1e-12);
    expect_end(s, "jump", "--y0 0.5,0,0 --until -11", 1, -1, 1e-11);
    expect_end(s, "switch", "--y0 0,0,0 --until 1+pi", 0, 2, 1e-14);
    expect_end(s, "root", "--y0 0,0,0 --until 1", 2, 2.0 / 3, 1e-14);
    expect_end(s, "rest", "--y0 0,0,0 --until 100", 2, tgamma(15), 1e-4);
    expect_end(s, "noise", "--y0 1,0,0 --until 1000", 0, cos(1000), 1e-13);
    /* exp(x) is good to 2e-16, and steps grow to some tens. */
    expect_end(s, "stairs", "--y0 1,0,0 --until 1000", 0, 0, 3e-14);
    expect_end(s, "decay", "--y0 0,0,1 --until 600", 2, exp(-600), 1e-13 * exp(-600));
    expect_end(s, "decay", "--y0 0,0,1 --until 1e9", 2, 0, 1e-280);
    expect_end(s, "decay", "--y0 0,0,0 --until 1e100", 2, 0, 0);
    expect_end(s, "decay", "--y0 0,0,1 --until 1 --tolerance 1e-300", 2, exp(-1), 1e-15);
    expect_end(s, "floor", "--y0 0.5,1,0 --until 2.5", 2, 35.5 / 3, 1e-13);
    expect_end(s, "pulse", "--y0 0,0,1 --until 100", 2, 1 + sqrt(M_PI), 1e-14);

    /* The latch never closes, but an implicit step can solve its equations as if it had. */
    const char *csv =
        succeeds(s, "glint %s", run_obstacle(s, "latch", "--y0 0,1,0 --until 60 -o -"));
    for (size_t i = 0; i < count_rows(csv); i += 3)
        EXPECT_NEAR(cell(s, csv, i, "y1"), sin(cell(s, csv, i, "t")), 1e-14);

    fails(s, 1, "singular at t = 0.99999999999", "glint %s",
          run_obstacle(s, "blow-up", "--y0 0,0,1 --until 2"));
    /* The fall from rest takes pi / sqrt(8). */
    for (int digits = 4; digits < 20; digits += 5)
        fails(s, 1, "singular at t = 1.110", "glint %s --tolerance 1e-%d",
              run_obstacle(s, "collision", "--y0 1,0,0 --until 2"), digits);
    fails(s, 1, "t = 15.7079", "glint %s", run_obstacle(s, "friction", "--y0 1,0,0 --until 40"));
    fails(s, 1, "f is nan in the component y3, just after t = ", "glint %s",
          run_obstacle(s, "root", "--y0 0,0,0 --until 2"));
}

TEST(controller, a_power_of_the_time_at_zero_is_no_singularity)
{
    expect_end(s, "tank", "--y0 0,0,1 --until 3", 2, 0, 1e-28);
    expect_end(s, "spike", "--y0 0,0,0 --from 1e-300 --until 1 -m rk4 --tolerance 1e-4", 2, 2,
               1e-2);
    const cJSON *run =
        glint_json(s, "%s", run_obstacle(s, "arc", "--y0 0,0,0 --from -1 --until 1"));
    EXPECT_NEAR(number_at(s, run, "y/2"), M_PI / 2, 1e-14);
    run = glint_json(s, "%s", run_obstacle(s, "onset", "--y0 0,0,0 --until 2"));
    EXPECT_NEAR(number_at(s, run, "y/2"), 1.0 / 21, 1e-15);
}

TEST(controller, a_time_too_large_for_the_steps_is_refused)
{
    fails(s, 1, "t is too large", "glint run kepler --from 1e16 --until 1e16+10 --tolerance 1e-20");
    fails(s, 1, "t is too large", "glint %s",
          run_obstacle(s, "decay", "--y0 0,0,1 --from 4e15 --until 5e15 -m rk4"));
}

/* Van der Pol's oscillator, with the value from Hairer and Wanner's test set. */
TEST(controller, a_loose_tolerance_does_not_let_newton_leap)
{
    for (int tenths = 1; tenths <= 10; tenths += 3)
        expect_end(s, "relax", text_of(s, "--y0 2,0,0 --until 2000 --tolerance %de-3", tenths), 0,
                   1.706167732, 1e-3);
}
