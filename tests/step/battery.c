/* One battery, for every general linear method in methods/. */
#include "analysis/analysis.h"
#include "support/orbits.h"
#include "tableau/least_squares.h"

static void for_every_method(scope *s,
                             void (*check)(scope *s, const method_file *file, const method *m))
{
    const strings files = search_list(s, &method_files);
    EXPECT(files.count >= 29);
    for (size_t i = 0; i < files.count; i++) {
        scope *work = scope_child(s);
        const method_file file = method_file_read(work, files.items[i]);
        in_case("%s", file.name);
        if (!splitting_present(&file.splitting))
            check(work, &file, method_prepare(work, &file, false));
        scope_close(work);
    }
    EXPECT(!*take_warnings());
}

static int cosine(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = cos(t);
    return 0;
}

/* Past order 8, doubles run out before the steps are small enough to show the whole order. */
static void check_order(scope *s, const method_file *file, const method *m)
{
    const int order = file->claims.order;
    for (int forced = 0; forced <= 1; forced++)
        EXPECT_NEAR(fmin(observed_order(s, m, forced), order), order, order > 8 ? 1.5 : 0.35);
    const instance *in = instance_of(s, (glint_problem){.dim = 1, .rhs = cosine});
    EXPECT_NEAR(*solution_of(s, integrate(s, m, in, "auto", &(double){0}, 0.02, 100)), sin(2),
                pow(0.02, order) + 1e-15);
}

TEST(battery, the_claimed_order_is_observed_also_where_f_depends_on_t)
{
    for_every_method(s, check_order);
}

static void check_inverse(scope *s, const method_file *file, const method *m)
{
    const instance *in = shipped_instance(s, "double-pendulum");
    const double y0[] = {0.3, -0.2, 1, 2};
    integrator *it = integrate(s, m, in, "auto", y0, 0.2, 1);
    stepper *finish = stepper_new(s, &m->finish, in, solver_choose(s, "auto"), false);
    stepper_reset(finish, 0, 0.2, 0);
    EXPECT(!integrator_apply_start(it, y0));
    stepper_load(finish, it->start->rows);
    EXPECT(!stepper_advance(finish, 1));
    EXPECT_NEAR(largest_difference(stepper_value(finish, 0), y0, 4), 0, 1e-15);
}

TEST(battery, the_finish_undoes_the_start)
{
    for_every_method(s, check_inverse);
}

static void reflect(scope *s, stepper *st, const double *L)
{
    const size_t r = st->scheme->inputs, dim = st->dim;
    double *rows = NEW(s, double, (1 + r) * dim);
    for (size_t i = 0; i < r * r; i++)
        for (size_t k = 0; k < dim; k++)
            rows[(1 + i / r) * dim + k] += L[i] * stepper_value(st, i % r)[k];
    stepper_load(st, rows);
}

static void check_reversal(scope *s, const method_file *file, const method *m)
{
    const symmetry mirror = find_symmetry(s, &file->glm.step);
    EXPECT(mirror.finding.verdict == (file->claims.symmetric == HOLDS ? HOLDS : FAILS));
    const matrix L =
        mirror.finding.verdict == HOLDS ? mirror.L : matrix_identity(s, m->step.inputs);
    const double *reflection =
        matrix_rounded(s, matrix_product3(s, matrix_inverse(s, m->basis), L, m->basis));
    /* Past order 8, only long steps show a lack of symmetry above the rounding errors. */
    const int64_t steps = file->claims.order > 8 ? 3 : 25;
    const double step = 5 / (double)steps;
    integrator *it =
        integrate(s, m, shipped_instance(s, "henon-heiles"), "auto", NULL, step, steps);
    EXPECT(!integrator_apply_start(it, it->initial));
    reflect(s, it->main, reflection);
    stepper_reset(it->main, 5, -step, 0);
    EXPECT(!stepper_advance(it->main, steps));
    reflect(s, it->main, reflection);
    const double miss = largest_difference(stepper_value(it->main, 0), stepper_value(it->start, 0),
                                           4 * m->step.inputs);
    EXPECT(mirror.finding.verdict == HOLDS ? miss < 1e-14 : miss > 1e-9, "%g", miss);
}

TEST(battery, a_symmetric_method_retraces_its_steps_and_no_other_does)
{
    for_every_method(s, check_reversal);
}

static void check_claims(scope *s, const method_file *file, const method *m)
{
    const analysis *a = analyse(s, &file->glm);
    EXPECT(a->order.order == file->claims.order);
    EXPECT(!file->claims.g_symplectic ||
           file->claims.g_symplectic == a->symplecticity.finding.verdict);
    EXPECT(!file->claims.parasitism_free ||
           file->claims.parasitism_free == a->canonical.parasitism_free.verdict);
}

TEST(battery, every_claim_holds)
{
    for_every_method(s, check_claims);
}
