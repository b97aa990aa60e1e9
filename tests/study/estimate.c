#include "support/shell.h"

#include <math.h>

/* The largest estimate over the largest error. */
static double ratio_to_error(scope *s, const cJSON *summary, const double *exact, size_t dim)
{
    double error = 0, estimate = 0;
    for (size_t i = 0; i < dim; i++) {
        error = fmax(error, fabs(number_at(s, summary, text_of(s, "y/%zu", i)) - exact[i]));
        estimate = fmax(estimate, number_at(s, summary, text_of(s, "error_estimate/%zu", i)));
    }
    return estimate / error;
}

/* From Kepler's equation, in extended precision. */
static double kepler_ratio(scope *s, long double e, double t, const char *settings)
{
    long double anomaly = t;
    for (int i = 0; i < 2000; i++)
        anomaly = t + e * sinl(anomaly);
    const long double r = 1 - e * cosl(anomaly), b = sqrtl(1 - e * e);
    const double exact[] = {(double)(-sinl(anomaly) / r), (double)(b * cosl(anomaly) / r),
                            (double)(cosl(anomaly) - e), (double)(b * sinl(anomaly))};
    in_case("%s", settings);
    const cJSON *summary =
        glint_json(s, "run kepler -p e=%Lg --until %.17g --estimate %s", e, t, settings);
    EXPECT(!item_at(s, summary, "digits_lost_at"));
    return ratio_to_error(s, summary, exact, 4);
}

TEST(estimate, is_near_the_error_at_a_fixed_step)
{
    static const char *const settings[] = {"-m 4124D --step 0.02",
                                           "-m 4124D --step 0.0173",
                                           "-m 4123A --step 0.01",
                                           "-m G6245 --step 0.05",
                                           "-m midpoint --step 0.002",
                                           "-m verlet --step 0.003",
                                           "-m rk4 --step 0.01",
                                           "-m radau5 --step 0.05",
                                           "-m gauss8 --step 0.11",
                                           "-m kahan-li8 --step 0.1",
                                           "-m 4124D --step 0.01 --section q2=0 --lyapunov"};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        EXPECT_NEAR(kepler_ratio(s, 0.6L, 10, settings[i]), 1, 0.1);
    EXPECT_NEAR(kepler_ratio(s, 0.6L, 0.05, "-m rk4 --step 1"), 1, 0.1);
}

/* These are too costly for more than one finer run. */
TEST(estimate, allows_for_the_order_of_the_method)
{
    EXPECT_NEAR(kepler_ratio(s, 0.6L, 600, "-m verlet --step 0.001"), 1, 0.01);
    EXPECT_NEAR(kepler_ratio(s, 0.6L, 1000, "-m 4124D --step 0.01"), 1, 0.01);
}

TEST(estimate, is_near_the_error_under_control)
{
    static const char *const settings[] = {
        "--tolerance 1e-4",        "--tolerance 1e-7",           "-m gauss8 --tolerance 1e-6",
        "-m rk4 --tolerance 1e-7", "-m radau5 --tolerance 1e-8", "-m verlet --tolerance 1e-7"};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        EXPECT_NEAR(log(kepler_ratio(s, 0.9L, 10, settings[i])), 0, log(2));
}

TEST(estimate, is_near_the_error_on_a_clock)
{
    EXPECT_NEAR(kepler_ratio(s, 0.9L, 10, "-m 4124D --clock '(q1^2+q2^2)^(3/4)' --step 0.02"), 1,
                0.1);
}

/* Rounding errors are random, so a few cases in ten may miss. */
TEST(estimate, is_mostly_near_an_error_of_rounding)
{
    int near = 0;
    for (int k = 0; k < 10; k++)
        near +=
            fabs(log(kepler_ratio(s, 0.5L + k / 32.0L, 20 + k, "-m gauss16 --step 0.01"))) < log(3);
    EXPECT(near >= 7, "%d", near);
}

TEST(estimate, tells_from_when_no_digit_is_right)
{
    const char *line = "run double-pendulum -m gauss8 --step 0.02 --estimate --until";
    const double lost_at = number_at(s, glint_json(s, "%s 1000", line), "digits_lost_at");
    EXPECT(lost_at > 10 && lost_at < 500, "%g", lost_at);
    EXPECT(!item_at(s, glint_json(s, "%s %g", line, 0.7 * lost_at), "digits_lost_at"));
    const outcome ended = shell(s, text_of(s, "glint %s %g --strict", line, 1.5 * lost_at));
    EXPECT(ended.status == 1);
    EXPECT_HAS(ended.out, "no digit is right, from about t = ");
}

TEST(estimate, is_the_same_after_a_resume_and_changes_no_row)
{
    const char *line = "run kepler -m 4124D --every 51";
    const cJSON *whole = glint_json(s, "%s --until 20 --estimate -o with.csv", line);
    silently(s, "glint %s --until 20 -o without.csv && cmp with.csv without.csv", line);
    silently(s, "glint %s --until 7 --checkpoint saved", line);
    const cJSON *resumed = glint_json(s, "resume saved --until 20 --estimate");
    EXPECT(cJSON_Compare(item_at(s, whole, "error_estimate"), item_at(s, resumed, "error_estimate"),
                         true));
}

/* Only the finer steps meet the time at which f is not defined. */
TEST(estimate, gives_no_number_if_a_finer_run_fails)
{
    write_plugin(
        s, "gap.c",
        RHS("if (t > 0.2 && t < 0.3) return 1; f[0] = t") "GLINT_PROBLEM(.dim = 1, .rhs = rhs);");
    const cJSON *summary = glint_json(s, "run gap.c -m rk4 --y0 0 --step 1 --until 1 --estimate");
    EXPECT(cJSON_IsNull(item_at(s, summary, "error_estimate/0")));
    EXPECT(cJSON_IsTrue(item_at(s, summary, "doubtful")));
}
