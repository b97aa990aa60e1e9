#include "algebra/parser.h"
#include "support/brouwer.h"
#include "support/orbits.h"

#include <malloc.h>
#include <stdlib.h>

static double *numbers_in(scope *s, const char *list)
{
    const strings items = text_split(s, list, ",");
    double *values = NEW(s, double, items.count);
    for (size_t i = 0; i < items.count; i++)
        values[i] = real_to_double(parse_constant(s, items.items[i]));
    return values;
}

TEST(stepper, agrees_with_the_reference_trajectories_for_each_solver_and_kernel_set)
{
    static const char *const solvers[] = {"auto", "fixed-point", "newton", "anderson"};
    const strings lines = text_split(s, text_trim(s, read_text(s, DATA("trajectories.txt"))), "\n");
    EXPECT(lines.count == 2 + 64);
    for (size_t i = 2; i < lines.count; i++) {
        scope *work = scope_child(s);
        const char **word = text_split(work, lines.items[i], " ").items;
        const method *m = method_load(work, word[0], false);
        for (glint_simd set = GLINT_BASELINE; set <= GLINT_AVX512 && simd_available(set); set++)
            for (size_t k = 0; k < COUNT_OF(solvers); k++) {
                in_case("%s %s %s %s", word[0], word[1], simd_name(set), solvers[k]);
                setenv("GLINT_SIMD", simd_name(set), 1);
                integrator *it = integrate(work, m, shipped_instance(work, word[1]), solvers[k],
                                           numbers_in(work, word[2]), *numbers_in(work, word[3]),
                                           (int64_t)*numbers_in(work, word[4]));
                EXPECT_NEAR(
                    largest_difference(solution_of(work, it), numbers_in(work, word[5]), it->dim),
                    0, 1e-11);
            }
        scope_close(work);
    }
}

/* Component k turns at its own rate, in pairs; a last odd one decays. */
static int rotations(const glint_instance *self, double t, const double *y, double *dydt)
{
    for (size_t k = 0; k < self->dim; k++)
        dydt[k] =
            (k ^ 1) == self->dim ? -y[k] : (k % 2 ? 1 : -1) * y[k ^ 1] / (double)((k | 1) + 1);
    return 0;
}

TEST(stepper, every_dimension_gives_the_exact_solution)
{
    static const char *const names[] = {"4124D", "gauss6", "suzuki"};
    for (size_t m = 0; m < COUNT_OF(names); m++) {
        const method *loaded = method_load(s, names[m], false);
        for (size_t dim = 1; dim < 9000; dim += dim < 36 ? 1 : 2 * dim + 1) {
            in_case("%s, %zu", names[m], dim);
            double *y0 = NEW(s, double, dim), *exact = NEW(s, double, dim);
            for (size_t k = 0; k < dim; k++) {
                const double angle = 1 / (double)((k | 1) + 1);
                y0[k] = k % 2 == 0;
                exact[k] = (k ^ 1) == dim ? exp(-1) : k % 2 ? sin(angle) : cos(angle);
            }
            integrator *it =
                integrate(s, loaded, instance_of(s, (glint_problem){.dim = dim, .rhs = rotations}),
                          "fixed-point", y0, 0.01, 100);
            EXPECT_NEAR(largest_difference(solution_of(s, it), exact, dim), 0, 1e-10);
        }
    }
}

static int tenth(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = 0.1;
    return 0;
}

TEST(stepper, sums_with_compensation_and_counts_past_2_to_the_31)
{
    const method_file euler = method_from(s, "{'A': [[0]], 'b': [1]}");
    integrator *it = integrate(s, method_prepare(s, &euler, false),
                               instance_of(s, (glint_problem){.dim = 1, .rhs = tenth}), "auto",
                               &(double){0}, 1, 1000000);
    EXPECT_NEAR(*solution_of(s, it), 1e5, 2e-11);
    EXPECT(integrator_evaluations(it) == 1000000);
    stepper_reset(it->main, 0, 1, INT32_MAX - 5);
    EXPECT(!integrator_advance(it, (int64_t)INT32_MAX + 5) &&
           it->main->count == (int64_t)INT32_MAX + 5);
    EXPECT_NEAR(*solution_of(s, it), 1e5 + 1, 2e-11);
}

UNINSTRUMENTED_TEST(stepper, holds_no_more_memory_after_more_steps)
{
    static const char *const solvers[] = {"fixed-point", "newton"};
    for (size_t k = 0; k < COUNT_OF(solvers); k++) {
        integrator *it = integrate(s, method_load(s, "4123A", false), shipped_instance(s, "kepler"),
                                   solvers[k], NULL, 0.01, 10);
        const size_t before = mallinfo2().uordblks;
        EXPECT(!integrator_advance(it, 20000) && mallinfo2().uordblks == before);
    }
}

TEST(stepper, rounding_errors_follow_brouwers_law)
{
    const walk found = follow_rounding(s, "gauss16", 0.25, 64, INSTRUMENTED ? 2000 : 20000);
    EXPECT(found.standard_errors < 3, "%g", found.standard_errors);
    EXPECT_NEAR(found.exponent, 0.5, 0.1);
}
