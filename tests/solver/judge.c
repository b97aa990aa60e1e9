#include "support/orbits.h"

static glint_verdict judge_moves(double first, double later, double growth)
{
    glint_progress progress = {0};
    glint_verdict said = glint_judge(&progress, (glint_change){first, 1e-14, 1000});
    for (int sweep = 0; said == GLINT_GO_ON; sweep++)
        said = glint_judge(&progress, (glint_change){later * pow(growth, sweep), 1e-14, 1000});
    return said;
}

TEST(judge, a_small_component_that_diverges_slowly_is_not_noise)
{
    glint_progress progress = {0};
    glint_verdict said = GLINT_GO_ON;
    for (int sweep = 0; said == GLINT_GO_ON; sweep++)
        said = glint_judge(&progress, (glint_change){pow(1.2, sweep), 1e-6, 1e19});
    EXPECT(said == GLINT_DIVERGED);
}

TEST(judge, level_noise_is_convergence_and_growth_is_not)
{
    EXPECT(judge_moves(1e-13, 1e-13, 1) == GLINT_CONVERGED);
    /* One sweep moved only a small component; then a large one goes round its last bit. */
    EXPECT(judge_moves(2e-15, 1e-13, 1) == GLINT_CONVERGED);
    EXPECT(judge_moves(1e-20, 2e-20, 1.5) == GLINT_DIVERGED);
    EXPECT(judge_moves(1e-6, 1e-6, 1) == GLINT_DIVERGED);
    EXPECT(judge_moves(1e-13, INFINITY, 1) == GLINT_DIVERGED);
}

static int rotation(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -y[1];
    dydt[1] = y[0];
    return 0;
}

static int nonsense(const glint_instance *self, double t, const double *y, double *values)
{
    values[1] = t < 3 ? 2 : t < 6 ? (double)INFINITY : 1e3;
    values[2] = 1;
    return t > 9;
}

/* The midpoint rule turns the plane by 2 atan(h / 2). */
TEST(judge, a_wrong_jacobian_cannot_spoil_the_shortcut)
{
    const instance *in =
        instance_of(s, (glint_problem){.dim = 2, .rhs = rotation, .jacobian = nonsense});
    integrator *it = integrate(s, method_load(s, "midpoint", false), in, "auto",
                               (const double[]){1, 0}, 0.5, 24);
    EXPECT_NEAR(*solution_of(s, it), cos(48 * atan(0.25)), 1e-14);
    EXPECT(!it->main->switched_at);
}
