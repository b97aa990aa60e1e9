#include "problem/clocked.h"

#include "problem/jacobian.h"
#include "problem/verify.h"
#include "support/orbits.h"

/* y_i' = y_(i+1) - 2 y_i^2, at y_i = i + 1. */
static int chain(const glint_instance *self, double t, const double *y, double *f)
{
    for (size_t i = 0; i < 3; i++)
        f[i] = (i < 2 ? y[i + 1] : 0) - 2 * y[i] * y[i];
    return 0;
}

static double chain_entry(size_t i, size_t j)
{
    return i > 2 || j > 2 ? 0 : j == i ? -4 * (double)(i + 1) : j == i + 1;
}

static int chain_jacobian(const glint_instance *self, double t, const double *y, double *values)
{
    for (size_t i = 0; i < 3; i++) {
        const pattern_row row = pattern_row_of(&self->structure, 3, i);
        for (size_t k = row.first; k < row.end; k++)
            values[k] = chain_entry(i, pattern_column(&row, k));
    }
    return 0;
}

TEST(clocked, its_jacobian_is_the_problems_own_scaled_in_every_layout)
{
    const glint_structure layouts[] = {
        {GLINT_DENSE},
        {GLINT_BANDED, 1, 2},
        {GLINT_SPARSE, 0, 0, (const size_t[]){0, 2, 4, 5}, (const size_t[]){0, 1, 1, 2, 2}}};
    for (size_t n = 0; n < 5; n++) {
        in_case("%zu", n);
        const instance *inner =
            instance_of(s, (glint_problem){.dim = 3,
                                           .rhs = chain,
                                           .jacobian = n < 3 ? chain_jacobian : NULL,
                                           .structure = layouts[n < 3 ? n : n - 2]});
        const instance *in =
            clocked_new(s, inner, clock_rate_parse(s, "y2 + t", inner, (strings){0}), 1, false);
        jacobian *j = jacobian_new(s, &in->problem->table, &in->self);
        EXPECT(jacobian_update(j, 0, (double[]){1, 2, 3, 4}));
        for (size_t i = 0; i < 4; i++) {
            const pattern_row row = pattern_row_of(&in->self.structure, 4, i);
            for (size_t k = row.first; k < row.end; k++)
                EXPECT_NEAR(j->values[k], 7 * chain_entry(i, pattern_column(&row, k)), 1e-5);
        }
    }
}

static int driven(const glint_instance *self, double t, const double *y, double *f)
{
    f[0] = t - y[1];
    f[1] = y[0];
    return 0;
}

static double driven_H(const glint_instance *self, double t, const double *y)
{
    return (y[0] * y[0] + y[1] * y[1]) / 2 - t * y[1];
}

static double driven_H_by_t(const glint_instance *self, double t, const double *y)
{
    return -y[1];
}

static const char *verdict_on(scope *s, glint_problem table)
{
    table.dim = 2;
    table.rhs = driven;
    const checks all = verify_problem(s, instance_of(s, table), NULL);
    return all.items[all.count - 1].detail;
}

TEST(clocked, verify_checks_the_hamiltonian_that_it_relies_on)
{
    EXPECT_HAS(
        verdict_on(s, (glint_problem){.hamiltonian = driven_H, .hamiltonian_by_t = driven_H_by_t}),
        "agree with f");
    EXPECT_HAS(verdict_on(s, (glint_problem){.hamiltonian = driven_H}), "is missing");
    EXPECT_HAS(verdict_on(s, (glint_problem){.hamiltonian = driven_H_by_t}), "f is not");
}
