#include "support/shell.h"

#include <math.h>

#define CLOCK " --clock '(q1^2+q2^2)^(3/4)' "

TEST(clocked, an_eccentric_orbit_keeps_its_energy_without_drift)
{
    double worst[2];
    for (int i = 0; i < 2; i++) {
        const cJSON *summary = parsed(s, silently(s,
                                                  "glint run kepler -p e=0.99" CLOCK
                                                  "--step 0.01 --until %d*pi --every 7 --json",
                                                  i ? 200 : 10));
        worst[i] = number_at(s, summary, "invariants/H/max_error");
        EXPECT_NEAR(number_at(s, summary, "least_step"), 1e-5, 1e-7);
        EXPECT_NEAR(number_at(s, summary, "greatest_step"), 0.01 * pow(1.99, 1.5), 1e-5);
    }
    EXPECT(worst[0] < 1e-7 && worst[1] < 1.1 * worst[0], "%g, then %g", worst[0], worst[1]);
}

TEST(clocked, rows_and_sections_are_in_t)
{
    const char *run = "glint run kepler -p e=0.9 -m gauss8" CLOCK "--step 0.05 -o - ";
    const char *rows = succeeds(s, "%s --until -4*pi --samples 4", run);
    EXPECT(count_rows(rows) == 5);
    for (size_t i = 0; i < 5; i++) {
        EXPECT_NEAR(cell(s, rows, i, "t"), -M_PI * (double)i, 1e-14);
        EXPECT_NEAR(cell(s, rows, i, "q1"), i % 2 ? -1.9 : 0.1, 1e-10);
    }
    rows = succeeds(s, "%s --until 10 --section q2=0", run);
    EXPECT(count_rows(rows) == 3);
    for (size_t i = 0; i < 3; i++)
        EXPECT_NEAR(cell(s, rows, i, "t"), M_PI * (double)(i + 1), 1e-10);
}

#define LINEAR                                                                                     \
    "static int J(const glint_instance *self, double t, const double *y, double *v)"               \
    "{v[0] = self->parameters[0]; return 0;}"                                                      \
    "static const glint_parameter rate[] = {{\"k\", -3}, {0}};" RHS(                               \
        "f[0] = self->parameters[0] * (y[0] - cos(t)) - sin(t)") "GLINT_PROBLEM(.dim = 1, .rhs = " \
                                                                 "rhs, .jacobian = J, "            \
                                                                 ".parameters = rate);"

/* The solution is cos t, and its neighbours part from it as exp(k t). */
TEST(clocked, serves_a_plugin_with_a_tangent_or_with_newton)
{
    write_plugin(s, "linear.c", LINEAR);
    const char *run = "run linear.c --y0 1 --clock '2 + y1 * sin(t)' --step 0.01 --until 30";
    EXPECT_NEAR(number_at(s, glint_json(s, "%s -m gauss8 --lyapunov", run), "lyapunov"), -3, 1e-9);
    const cJSON *stiff = glint_json(s, "%s -m radau5 -p k=-1e7 --solver newton", run);
    EXPECT_NEAR(number_at(s, stiff, "y/0"), cos(30), 1e-9);
}

TEST(clocked, resumes_to_the_same_bytes)
{
    const char *run = "glint run kepler -p e=0.9" CLOCK "--step 0.02 --every 5 --lyapunov";
    succeeds(s, "%s --until 30 -o whole.csv --json | grep lyapunov > whole.txt", run);
    succeeds(s, "%s --until 11 -o parts.csv --checkpoint c.glint", run);
    succeeds(s, "glint resume c.glint --until 30 --json | grep lyapunov > parts.txt");
    succeeds(s, "cmp whole.csv parts.csv && cmp whole.txt parts.txt");
}

TEST(clocked, each_orbit_of_an_ensemble_has_its_own_clock)
{
    const char *rows =
        succeeds(s, "glint ensemble kepler --sweep e=0.2:0.8:4 -m gauss8 --step 0.05 "
                    "--clock '(0.7 - e) * (q1^2+q2^2)' --until pi -o - || true");
    for (size_t i = 0; i < 3; i++)
        EXPECT_NEAR(cell(s, rows, i, "q1"), -1.2 - 0.2 * (double)i, 1e-10);
    EXPECT(isnan(cell(s, rows, 3, "q1")));
}

TEST(clocked, refuses_what_cannot_work)
{
    fails(s, 2, "does not split", "glint run kepler -m verlet" CLOCK);
    fails(s, 2, "--tolerance", "glint run kepler --tolerance 1e-9" CLOCK);
    fails(s, 2, "--steps", "glint run kepler --steps 10" CLOCK);
    fails(s, 2, "must be positive", "glint run kepler --clock -1");
    fails(s, 2, "'r'", "glint run kepler --clock r");
    fails(s, 1, "the clock is -0.6 at t = 0;", "glint run kepler --clock q1-1");
    /* q1 passes through zero at t = acos(0.6) - 0.48. */
    fails(s, 1, "from t = 0.447", "glint run kepler --clock q1 --until 10");
}
