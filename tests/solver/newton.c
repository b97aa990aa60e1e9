#include "linear/pattern.h"
#include "support/orbits.h"

enum { DIM = 12 };

/* Stiff and nonlinear, with two diagonals below the main one and one above. */
static int chain(const glint_instance *self, double t, const double *y, double *dydt)
{
    for (size_t i = 0; i < DIM; i++)
        dydt[i] = 1 - 900 * y[i] - y[i] * y[i] * y[i] + (i > 1 ? 500 * y[i - 2] : 0) +
                  (i > 0 ? 300 * y[i - 1] : 0) - (i + 1 < DIM ? 700 * y[i + 1] : 0);
    return 0;
}

static int chain_jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    for (size_t i = 0; i < DIM; i++) {
        const double band[] = {500, 300, -900 - 3 * y[i] * y[i], -700};
        const pattern_row row = pattern_row_of(&self->structure, DIM, i);
        for (size_t k = row.first; k < row.end; k++) {
            const size_t place = pattern_column(&row, k) + 2 - i;
            values[k] = place < COUNT_OF(band) ? band[place] : 0;
        }
    }
    return 0;
}

TEST(newton, banded_sparse_and_differenced_jacobians_agree_with_the_dense_one)
{
    size_t row_start[DIM + 1] = {0}, columns[4 * DIM], count = 0;
    double y0[DIM];
    for (size_t i = 0; i < DIM; row_start[++i] = count) {
        y0[i] = sin((double)i);
        for (size_t j = i < 2 ? 0 : i - 2; j <= i + 1 && j < DIM; j++)
            columns[count++] = j;
    }
    static const char *const names[] = {"radau5", "midpoint", "gauss8"};
    for (size_t m = 0; m < COUNT_OF(names); m++) {
        const double *dense = NULL;
        for (size_t form = 0; form < 6; form++) {
            in_case("%s, %zu", names[m], form);
            const glint_problem table = {
                .dim = DIM,
                .rhs = chain,
                .jacobian = form % 2 ? NULL : chain_jacobian,
                .structure = {(glint_layout)(form / 2), 2, 1, row_start, columns}};
            const double *y =
                solution_of(s, integrate(s, method_load(s, names[m], false), instance_of(s, table),
                                         "newton", y0, 0.05, 6));
            dense = dense ? dense : y;
            EXPECT_NEAR(largest_difference(y, dense, DIM), 0, 1e-13);
        }
    }
}

static int decay(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -1000 * y[0];
    return 0;
}

static void integrate_decay(scope *s, const char *solver)
{
    const instance *in = instance_of(s, (glint_problem){.dim = 1, .rhs = decay});
    const double y = *solution_of(
        s, integrate(s, method_load(s, "midpoint", false), in, solver, &(double){1}, 0.1, 10));
    EXPECT_NEAR(y, pow(-49.0 / 51, 10), 1e-13);
}

TEST(newton, a_diverging_iteration_is_never_taken_as_converged)
{
    EXPECT_HAS(failure_of(s, integrate_decay, "fixed-point"),
               "does not converge; try a smaller step, or --solver newton");
    integrate_decay(s, "newton");
    integrate_decay(s, "anderson");
    integrate_decay(s, "auto");
}

TEST(newton, hires_meets_its_reference)
{
    static const double reference[] = {
        0.7371312573325668e-3, 0.1442485726316185e-3, 0.5888729740967575e-4, 0.1175651343283149e-2,
        0.2386356198831331e-2, 0.6238968252742796e-2, 0.2849998395185769e-2, 0.2850001604814231e-2};
    const double *y =
        solution_of(s, integrate(s, method_load(s, "radau5", false), shipped_instance(s, "hires"),
                                 "newton", NULL, 321.8122 / 30000, 30000));
    EXPECT_NEAR(largest_difference(y, reference, 8), 0, 1e-12);
}

static int robertson(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = 1e4 * y[1] * y[2] - 0.04 * y[0];
    dydt[2] = 3e7 * y[1] * y[1];
    dydt[1] = -dydt[0] - dydt[2];
    return 0;
}

/* The first step is far longer than the transient. The value at t = 40 is Hairer and Wanner's. */
TEST(newton, steps_over_a_stiff_transient)
{
    const method *radau = method_load(s, "radau5", false);
    const instance *in = instance_of(s, (glint_problem){.dim = 3, .rhs = robertson});
    for (int64_t steps = 40; steps <= 4000; steps *= 10)
        EXPECT_NEAR(*solution_of(s, integrate(s, radau, in, "auto", (const double[]){1, 0, 0},
                                              40 / (double)steps, steps)),
                    0.7158270687, 1e-6);
    for (int64_t steps = 200; steps <= 600; steps += 100)
        EXPECT_NEAR(*solution_of(s, integrate(s, radau, shipped_instance(s, "hires"), "newton",
                                              NULL, 321.8122 / (double)steps, steps)),
                    0.7371312573e-3, 1e-6);
}

/* Robertson's reactions in units of y[4], beside a bystander y[3]. */
static int diluted(const glint_instance *self, double t, const double *y, double *dydt)
{
    robertson(self, t, (const double[]){y[0] / y[4], y[1] / y[4], y[2] / y[4]}, dydt);
    for (size_t k = 0; k < 3; k++)
        dydt[k] *= y[4];
    dydt[3] = -y[3] / 100;
    dydt[4] = 0;
    return 0;
}

static int diluted_jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    const double b = y[1] / y[4], c = y[2] / y[4], first[] = {-0.04, 1e4 * c, 1e4 * b};
    values[11] = 6e7 * b;
    for (size_t k = 0; k < 3; k++) {
        values[k] = first[k];
        values[5 + k] = -first[k] - values[10 + k];
    }
    values[18] = -0.01;
    return 0;
}

TEST(newton, converges_in_components_far_below_the_largest)
{
    const method *radau = method_load(s, "radau5", false);
    const instance *in =
        instance_of(s, (glint_problem){.dim = 5, .rhs = diluted, .jacobian = diluted_jacobian});
    for (int power = 0; power < 60; power++) {
        const double unit = power % 2 ? pow(10, -power / 2.0) : 1,
                     y0[] = {unit, 0, 0, unit * pow(10, power / 2.0), unit};
        in_case("%g beside %g", unit, y0[3]);
        integrator *it = integrate(s, radau, in, power % 3 ? "auto" : "newton", y0, 1, 40);
        EXPECT_NEAR(*solution_of(s, it) / unit, 0.7158270687, 1e-6);
    }
}

static int riccati(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = 1 - 1e4 * y[0] * y[0];
    return 0;
}

TEST(newton, finds_the_root_that_continues_the_orbit)
{
    static const char *const forms[] = {"{'A': [[1]], 'b': [1]}", "{'composition': [1]}",
                                        "{'A': [['1-1/sqrt(2)'], ['1/sqrt(2)', '1-1/sqrt(2)']], "
                                        "'b': ['1/sqrt(2)', '1-1/sqrt(2)']}"};
    const instance *in = instance_of(s, (glint_problem){.dim = 3, .rhs = robertson});
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const method_file file = method_from(s, forms[i]);
        const method *m = method_prepare(s, &file, false);
        for (int64_t steps = 80; steps <= 20000; steps *= 3) {
            in_case("%s, %d steps", forms[i], (int)steps);
            EXPECT_NEAR(
                *solution_of(s, integrate(s, m, in, steps % 9 ? "auto" : "newton",
                                          (const double[]){1, 0, 0}, 40 / (double)steps, steps)),
                0.7158270687, 3e-3);
        }
        if (i == 0)
            EXPECT_NEAR(
                *solution_of(s, integrate(s, m,
                                          instance_of(s, (glint_problem){.dim = 1, .rhs = riccati}),
                                          "auto", &(double){0}, 0.1, 10)),
                0.01, 1e-12);
    }
}

/* A tank that fills, beside a stiff follower. It holds y = 1/4 at t = 2 log 2 - 1. */
static int tank(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = 1 - sqrt(y[0]);
    dydt[1] = 1e4 * (y[0] - y[1]);
    return 0;
}

static int tank_jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    values[0] = -0.5 / sqrt(y[0]);
    values[2] = 1e4;
    values[3] = -1e4;
    return 0;
}

/* Very stiff until t = 1/2, and then not at all. The solution is 2 + sin t. */
static int released(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = cos(t) - (t < 0.5 ? 1e20 : 0) * (y[0] - (2 + sin(t)));
    return 0;
}

TEST(newton, a_jacobian_that_is_far_too_large_does_not_pass_for_convergence)
{
    static const char *const names[] = {"midpoint", "radau5", "gauss4"};
    const instance *in =
        instance_of(s, (glint_problem){.dim = 2, .rhs = tank, .jacobian = tank_jacobian});
    const double starts[] = {0, 1e-300, 1e-60, 1e-30};
    for (size_t m = 0; m < COUNT_OF(names); m++)
        for (size_t i = 0; i < COUNT_OF(starts); i++) {
            in_case("%s from %g", names[m], starts[i]);
            integrator *it = integrate(s, method_load(s, names[m], false), in, "newton",
                                       (const double[]){starts[i], 1}, (2 * M_LN2 - 1) / 400, 400);
            EXPECT_NEAR(*solution_of(s, it), 0.25, 1e-5);
        }
    integrator *it = integrate(s, method_load(s, "radau5", false),
                               instance_of(s, (glint_problem){.dim = 1, .rhs = released}), "newton",
                               &(double){2}, 0.07, 50);
    EXPECT_NEAR(*solution_of(s, it), 2 + sin(3.5), 1e-9);
}

static int unlike_units(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -y[0] / 100;
    dydt[1] = -y[1] * y[1];
    return 0;
}

TEST(newton, a_large_component_costs_the_others_no_digit)
{
    const instance *in = instance_of(s, (glint_problem){.dim = 2, .rhs = unlike_units});
    for (int power = 0; power <= 32; power += 4) {
        in_case("1e%d", power);
        const double y0[] = {pow(10, power), 1};
        integrator *it = integrate(s, method_load(s, "gauss16", false), in, "newton", y0, 0.1, 10);
        EXPECT_NEAR(solution_of(s, it)[1], 0.5, 3e-16);
        it = integrate(s, method_load(s, "4124D", false), in, "newton", y0, 0.1, 1);
        EXPECT(!integrator_doubt(s, it));
    }
}

/* A damped Morse oscillator, whose force keeps an error of 1e-16 as q dies away. */
static int morse(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = y[1];
    dydt[1] = -2 * (1 - exp(-y[0])) * exp(-y[0]) - y[1] / 2;
    return 0;
}

TEST(newton, an_orbit_can_settle_below_the_rounding_errors_of_f)
{
    static const char *const names[] = {"suzuki", "radau5", "gauss4", "4124D"};
    const instance *in = instance_of(s, (glint_problem){.dim = 2, .rhs = morse});
    for (size_t m = 0; m < COUNT_OF(names); m++) {
        in_case("%s", names[m]);
        integrator *it = integrate(s, method_load(s, names[m], false), in, "auto",
                                   (const double[]){0.5, 0}, 0.05, 6000);
        EXPECT_NEAR(*solution_of(s, it), 0, it->main->scheme->inputs > 1 ? 1e-8 : 1e-15);
    }
}

static void start_dense(scope *s, const char *solver)
{
    integrator_new(s, method_load(s, "midpoint", false),
                   instance_of(s, (glint_problem){.dim = 1000000, .rhs = decay}),
                   solver_choose(s, solver), false);
}

TEST(newton, a_dense_jacobian_that_cannot_fit_is_refused_with_advice)
{
    EXPECT_HAS(failure_of(s, start_dense, "newton"), "banded or sparse");
}
