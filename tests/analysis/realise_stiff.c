#include "analysis/analysis.h"
#include "support/orbits.h"
#include "support/tableaux.h"
#include "tableau/least_squares.h"

/* Prothero and Robinson's equation, which falls at once on sin(t + 1), and beside it z' = -y z. */
static int stiff_pair(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -1e6 * (y[0] - sin(t + 1)) + cos(t + 1);
    dydt[1] = -y[0] * y[1];
    return 0;
}

static void expect_convergence(scope *s, const glm *m, int order)
{
    const instance *in = instance_of(s, (glint_problem){.dim = 2, .rhs = stiff_pair});
    const method *prepared = method_prepare(s, &(method_file){.path = "m", .glm = *m}, false);
    double errors[2];
    for (int fine = 0; fine < 2; fine++) {
        const int steps = fine ? 40 : 10;
        const double y0[] = {fine ? sin(1) : 0, 1};
        const double *y = solution_of(
            s, integrate(s, prepared, in, fine ? "newton" : "auto", y0, 2.0 / steps, steps));
        EXPECT_NEAR(y[0], sin(3), 1e-7);
        errors[fine] = fabs(y[1] - exp(cos(3) - cos(1)));
    }
    EXPECT(errors[1] < errors[0] / pow(4, order - 1), "%g %g", errors[0], errors[1]);
}

TEST(realise_stiff, backward_differentiation_converges_on_a_stiff_problem)
{
    for (size_t steps = 2; steps <= 5; steps++) {
        in_case("%zu", steps);
        const glm m = {.step = bdf_tableau(s, steps)};
        expect_convergence(s, &m, (int)steps);
        const analysis *a = analyse_for_file(s, &m);
        EXPECT(a->order.order == (int)steps && a->method.start.A.rows == steps + 1);
        expect_convergence(s, &a->method, (int)steps);
    }
}

/* Each value of this form of BDF3 has some h y' and h^2 y'' in it, so the finish needs stages. */
TEST(realise_stiff, a_finish_with_stages_is_stiffly_stable_too)
{
    const tableau plain = bdf_tableau(s, 3);
    const matrix mix = matrix_shifted(s, matrix_ones(s, 3, 3), real_of(1));
    const glm m = {.step = tableau_in_basis(s, &plain, matrix_inverse(s, mix), mix)};
    const analysis *a = analyse_for_file(s, &m);
    EXPECT(a->order.order == 3 && a->method.finish.A.rows > 0);
    expect_convergence(s, &m, 3);
    expect_convergence(s, &a->method, 3);
}
