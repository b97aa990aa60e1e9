#include "problem/verify.h"
#include "support/orbits.h"
#include "support/shell.h"

static int damped(const glint_instance *self, double t, const double *y, double *f)
{
    f[0] = y[1];
    f[1] = -y[0] - 1e-7 * y[1];
    return 0;
}

static int forced(const glint_instance *self, double t, const double *y, double *f)
{
    f[0] = y[1];
    f[1] = sin(t) - y[0];
    return 0;
}

static int predators(const glint_instance *self, double t, const double *y, double *f)
{
    f[0] = 1 - exp(y[1]);
    f[1] = exp(y[0]) - 1;
    return 0;
}

/* A Toda ring, as x, v, x, v and so on. */
static int ring(const glint_instance *self, double t, const double *y, double *f)
{
    const size_t n = self->dim;
    for (size_t i = 0; i < n; i += 2) {
        f[i] = y[i + 1];
        f[i + 1] = exp(y[(i + n - 2) % n] - y[i]) - exp(y[i] - y[(i + 2) % n]);
    }
    return 0;
}

static int decay(const glint_instance *self, double t, const double *y, double *f)
{
    for (size_t i = 0; i < self->dim; i++)
        f[i] = -y[i];
    return 0;
}

static reversal reversal_of(scope *s, glint_problem table)
{
    return verify_problem(s, instance_of(s, table), NULL).reversal;
}

TEST(reversal, finds_sign_changes_swaps_and_patterns)
{
    EXPECT_HAS(reversal_of(s, (glint_problem){.dim = 2, .rhs = forced}).map, "t -> -t, y1 -> -y1");
    EXPECT_HAS(reversal_of(s, (glint_problem){.dim = 2, .rhs = predators}).map,
               "y1 -> y2, y2 -> y1");
    EXPECT_HAS(reversal_of(s, (glint_problem){.dim = 22, .rhs = ring}).map,
               "y16 -> -y16, and 3 more");
    const reversal weak = reversal_of(s, (glint_problem){.dim = 2, .rhs = damped}),
                   large = reversal_of(s, (glint_problem){.dim = 9, .rhs = decay});
    EXPECT(!weak.map && weak.exhaustive && !large.map && !large.exhaustive);
}

TEST(reversal, agrees_with_the_paper_and_fails_nothing)
{
    static const char *const reversible[] = {"henon-heiles", "double-pendulum", "kepler"};
    for (size_t i = 0; i < COUNT_OF(reversible); i++)
        EXPECT(!strcmp(string_at(s, glint_json(s, "verify %s", reversible[i]), "reversal"),
                       "p1 -> -p1, p2 -> -p2"));
    const cJSON *report = glint_json(s, "verify lotka-volterra");
    EXPECT(number_at(s, report, "reversible") == 0 && number_at(s, report, "passed") == 1);
    EXPECT_HAS(silently(s, "glint verify lotka-volterra"), "4124D may drift");
}
