#include "algebra/real.h"
#include "base/random.h"
#include "base/simd.h"
#include "problem/instance.h"
#include "support/shell.h"

enum { ANGLES = 4096 };

static double last_place(double x)
{
    return nextafter(fabs(x), INFINITY) - fabs(x);
}

/* Angles of every size, and the doubles nearest to multiples of pi/2. Each is followed by minus
 * itself. */
static double *angles(scope *s)
{
    double *x = NEW(s, double, ANGLES);
    uint64_t seed = 1;
    for (int i = 0; i < ANGLES; i += 2) {
        const double any = ldexp(random_signed(&seed), i % 8 == 2    ? 3
                                                       : i % 16 == 4 ? i / 4
                                                                     : i / 8 % 76 - 30);
        x[i] = i % 8 ? any : real_to_double(real_mul(real_of(round(any) / 2), real_pi()));
        x[i + 1] = -x[i];
    }
    return x;
}

static void expect_value(real_function *exact, double x, double found)
{
    const real wanted = real_apply(exact, real_of(x));
    const double error = real_size(real_sub(real_of(found), wanted));
    EXPECT(error <= 1.25 * last_place(real_to_double(wanted)), "%a is off by %g at %a", found,
           error, x);
}

TEST(sincos, agrees_with_mpfr_and_is_odd_and_even_in_each_instruction_set)
{
    write_plugin(
        s, "turn.c",
        RHS("glint_sincos(t, f, f + 1)") "static void all(const glint_instance *self, "
                                         "const glint_lanes *l, const double *y, double *f) {"
                                         "for (size_t i = 0; i < l->count; i += GLINT_LANE_GROUP) "
                                         "glint_sincos_group(l->t + i, f + i, f + l->count + i);}\n"
                                         "GLINT_KERNELS(kernels, rhs, all);\n"
                                         "GLINT_PROBLEM(.dim = 2, .rhs = rhs, .kernels = "
                                         "kernels);");
    const instance *in = instance_new(s, problem_load(s, "turn.c"), NULL);
    const double *x = angles(s), *y = NEW(s, double, 2 * (size_t)ANGLES);
    double *sines = NEW(s, double, 2 * (size_t)ANGLES), *cosines = sines + ANGLES;
    for (const glint_kernel *kernel = in->problem->table.kernels; kernel->rhs; kernel++) {
        if (!simd_available(kernel->simd))
            continue;
        in_case("%s", simd_name(kernel->simd));
        kernel->rhs_lanes(&in->self, &(glint_lanes){ANGLES, x, NULL}, y, sines);
        for (size_t i = 0; i < ANGLES; i += 2) {
            expect_value(mpfr_sin, x[i], sines[i]);
            expect_value(mpfr_cos, x[i], cosines[i]);
            EXPECT(sines[i + 1] == -sines[i] && cosines[i + 1] == cosines[i], "at %a", x[i]);
        }
    }
}

TEST(sincos, is_nan_where_it_cannot_be_right)
{
    const double beyond[] = {0x1p26, -0x1p26, 1e18, -1e300, INFINITY, -INFINITY, NAN};
    double sine, cosine;
    for (size_t i = 0; i < COUNT_OF(beyond); i++) {
        glint_lane_sincos(beyond[i], &sine, &cosine);
        EXPECT(isnan(sine) && isnan(cosine), "at %g", beyond[i]);
        glint_sincos(beyond[i], &sine, &cosine);
        EXPECT(isfinite(beyond[i]) ? isfinite(sine + cosine) : isnan(sine) && isnan(cosine),
               "at %g", beyond[i]);
    }
    glint_lane_sincos(nextafter(0x1p26, 0), &sine, &cosine);
    expect_value(mpfr_sin, nextafter(0x1p26, 0), sine);
}

TEST(sincos, leaves_no_lane_of_the_double_pendulum_without_an_angle)
{
    enum { DIM = 4, LANES = 2 * GLINT_LANE_GROUP };
    const instance *in = instance_new(s, problem_load(s, "double-pendulum"), NULL);
    double t[LANES] = {0}, y[DIM * LANES], slopes[DIM * LANES];
    for (size_t k = 0; k < COUNT_OF(y); k++)
        y[k] = k >= COUNT_OF(y) / 2 && k % 5 == 0 ? 1e9 + (double)k : (double)k / 16;
    in->problem->table.rhs_lanes(&in->self, &(glint_lanes){LANES, t, NULL}, y, slopes);
    for (size_t lane = 0; lane < LANES; lane++) {
        double state[DIM], slope[DIM];
        for (size_t k = 0; k < DIM; k++)
            state[k] = y[k * LANES + lane];
        in->problem->table.rhs(&in->self, 0, state, slope);
        for (size_t k = 0; k < DIM; k++)
            EXPECT(fabs(slopes[k * LANES + lane] - slope[k]) < 1e-13, "in lane %zu", lane);
    }
}
