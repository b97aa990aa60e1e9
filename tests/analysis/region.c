/* Linear and algebraic stability, on methods that are computed here from their definitions. */
#include "analysis/analysis.h"
#include "base/random.h"
#include "method/multistep.h"
#include "support/orbits.h"
#include "support/tableaux.h"
#include "tableau/least_squares.h"

#include <string.h>

static const analysis *of_step(scope *s, tableau step)
{
    return analyse(s, &(glm){.step = step});
}

static const analysis *of_text(scope *s, const char *json)
{
    in_case("%s", json);
    return of_step(s, (json[0] == '{' ? method_from(s, json) : method_file_read(s, json)).glm.step);
}

/* The sum of the backward differences of y, the j-th over j, is h f. */
static tableau bdf(scope *s, size_t k)
{
    const matrix alpha = matrix_new(s, 1, k + 1), beta = matrix_new(s, 1, k + 1);
    beta.entries[k] = real_of(1);
    for (size_t j = 1; j <= k; j++) {
        real share = real_div(real_of(1), real_of((double)j));
        for (size_t i = 0; i <= j; i++) {
            alpha.entries[k - i] = real_add(alpha.entries[k - i], share);
            share =
                real_div(real_mul(share, real_of((double)i - (double)j)), real_of((double)i + 1));
        }
    }
    return multistep_tableau(s, alpha, beta);
}

/* R(z) is the Taylor polynomial of exp(z), by Horner's rule. */
static tableau taylor(scope *s, size_t degree)
{
    const matrix A = matrix_new(s, degree, degree), b = matrix_new(s, 1, degree);
    for (size_t i = 1; i < degree; i++)
        AT(A, i, i - 1) = real_div(real_of(1), real_of((double)(degree + 1 - i)));
    b.entries[degree - 1] = real_of(1);
    return tableau_runge_kutta(s, A, b);
}

TEST(region, bdf_methods_have_their_angles)
{
    static const double angles[] = {90, 90, 86.03, 73.35, 51.84, 17.84};
    for (size_t k = 1; k <= COUNT_OF(angles); k++) {
        in_case("%zu steps", k);
        const analysis *a = of_step(s, bdf(s, k));
        const verdict wanted = k <= 2 ? HOLDS : FAILS;
        EXPECT(a->order.order == (int)k && a->method.step.V.rows == k);
        EXPECT_NEAR(a->region.angle, angles[k - 1], 0.005);
        EXPECT(isinf(a->region.real_interval) && a->region.radius_at_infinity == 0);
        EXPECT(a->region.a_stable.verdict == wanted && a->region.l_stable.verdict == wanted &&
               a->algebraically_stable.verdict == wanted);
    }
    const analysis *a = of_step(s, bdf(s, 7));
    EXPECT(a->region.angle == 0 && a->region.a_stable.verdict == FAILS);
}

/* |R(iy)| begins below 1 if the degree is 0 or 3 modulo 4, and else above it, however slightly. */
TEST(region, growth_too_slight_for_doubles_closes_the_imaginary_interval)
{
    for (size_t degree = 1; degree <= 20; degree++) {
        in_case("degree %zu", degree);
        const double interval = of_step(s, taylor(s, degree))->region.imaginary_interval;
        EXPECT(degree % 4 == 0 || degree % 4 == 3 ? interval > 1.5 : interval == 0, "%g", interval);
    }
}

TEST(region, rounding_neither_opens_nor_closes_the_imaginary_interval)
{
    for (size_t degree = 4; degree <= 10; degree++) {
        in_case("degree %zu", degree);
        const tableau t = taylor(s, degree);
        const double exact = of_step(s, t)->region.imaginary_interval;
        for (size_t i = 1; i < degree; i++)
            AT(t.A, i, i - 1) =
                real_from_decimal(text_of(s, "%.12f", real_to_double(AT(t.A, i, i - 1))));
        EXPECT_NEAR(of_step(s, t)->region.imaginary_interval, exact, 1e-6);
    }
}

static void expect_near_or_undecided(double found, double exact)
{
    EXPECT(isnan(found) || found == exact || fabs(found - exact) <= 0.01 * exact, "%g for %g",
           found, exact);
}

TEST(region, few_digits_leave_a_figure_right_or_undecided)
{
    const glm coarse = {.step = rounded_tableau(s, (tableau[]){bdf_tableau(s, 5)}, 6)};
    const stability_region found = analyse(s, &coarse)->region;
    expect_near_or_undecided(found.angle, 51.84);
    expect_near_or_undecided(found.imaginary_interval, 0.7108);
    EXPECT(found.a_stable.verdict != HOLDS);
    /* This is the Adams-Bashforth method of 5 steps, whose principal root grows at once. */
    const method_file adams = method_from(s, "{'alpha': [0, 0, 0, 0, -1, 1], 'beta': [0.348611, "
                                             "-1.76944, 3.63333, -3.85278, 2.64028, 0]}");
    EXPECT(analyse(s, &adams.glm)->region.imaginary_interval == 0);
}

TEST(region, the_classical_methods)
{
    static const struct {
        const char *method, *stable; /* A, L, and algebraically (G) */
        double real_interval, radius;
    } table[] = {
        {"rk4", "", 2.785293563, INFINITY},
        {"gauss6", "AG", INFINITY, 1},
        {"radau5", "ALG", INFINITY, 0},
        {"lobatto3a", "A", INFINITY, 1},
        {"lobatto3b", "A", INFINITY, 1},
        {"leapfrog", "", 0, INFINITY},
        {"{'A': [['1/4']], 'b': [1]}", "", 4, 3},
        {"{'A': [['3/4']], 'b': [1]}", "AG", INFINITY, 1.0 / 3},
        {"{'A': [[1, 0], [0, -1]], 'b': [1, 0]}", "ALG", INFINITY, 0},
        {"{'A': [[0.2928932188], [0.7071067812, 0.2928932188]], 'b': [0.7071067812, 0.2928932188]}",
         "AL", INFINITY, 0},
        {"{'alpha': [-1, 1], 'beta': [0.5, 0.5]}", "AG", INFINITY, 1},
        {"{'alpha': [0, -2, 2], 'beta': [-1, 3, 0]}", "", 1, INFINITY},
        {"{'alpha': [0, -12, 12], 'beta': [-1, 8, 5]}", "", 6, 1.716515138991168}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const analysis *a = of_text(s, table[i].method);
        const finding found[] = {a->region.a_stable, a->region.l_stable, a->algebraically_stable};
        for (size_t k = 0; k < COUNT_OF(found); k++)
            EXPECT(found[k].verdict == (strchr(table[i].stable, "ALG"[k]) ? HOLDS : FAILS), "%zu",
                   k);
        EXPECT_NEAR(atan(a->region.real_interval), atan(table[i].real_interval), 1e-9);
        EXPECT_NEAR(atan(a->region.radius_at_infinity), atan(table[i].radius), 1e-12);
    }
}

TEST(region, a_pole_on_the_left_is_not_a_stable_however_narrow_its_island)
{
    const stability_region jump = of_text(s, "triple-jump")->region;
    EXPECT(isinf(jump.imaginary_interval) && jump.a_stable.verdict == FAILS && jump.angle == 0);
    const stability_region thin =
        of_text(s, "{'A': [[1, 0], [0, '-1/7']], 'b': ['1 - 1/10^6', '1/10^6']}")->region;
    EXPECT(thin.a_stable.verdict == FAILS);
    EXPECT_NEAR(thin.real_interval, 7, 1e-3);
}

TEST(region, an_indefinite_g_is_not_algebraically_stable)
{
    /* The first has G = diag(1, -1/3), and the second a positive one. */
    EXPECT(of_text(s, "4124B")->algebraically_stable.verdict == FAILS);
    EXPECT(of_text(s, "P")->algebraically_stable.verdict == HOLDS);
}

TEST(region, redundant_values_do_not_hide_symmetry)
{
    const analysis *a = of_text(s, "{'alpha': [-3, 0, 3], 'beta': [1, 4, 1]}");
    EXPECT(a->order.order == 4 && a->symmetry.finding.verdict == HOLDS && a->symmetry.L.rows == 2);
    EXPECT_NEAR(a->region.imaginary_interval, sqrt(3), 1e-8);
    EXPECT(a->symplecticity.finding.verdict == HOLDS && a->symplecticity.G.rows == 2);
    a = of_text(s, "{'alpha': [-6, 0, 6], 'beta': [1, 10, 1]}");
    EXPECT(a->symmetry.finding.verdict == HOLDS);
    a = of_text(s, "{'alpha': [-6, 0, 6], 'beta': [1, 8, 3]}");
    EXPECT(a->symmetry.finding.verdict == FAILS);

    /* Value 3 is never reached, value 4 is never seen, and then all are mixed. */
    uint64_t seed = 1;
    const tableau t = method_file_read(s, "4124D").glm.step;
    const tableau padded = {t.A, matrix_new(s, 4, 4), matrix_new(s, 4, 4), matrix_new(s, 4, 4)};
    matrix_place(padded.U, 0, 0, t.U);
    matrix_place(padded.B, 0, 0, t.B);
    matrix_place(padded.V, 0, 0, t.V);
    AT(padded.U, 1, 2) = AT(padded.B, 3, 0) = real_of(1);
    const matrix T = matrix_identity(s, 4);
    for (size_t k = 0; k < T.rows * T.columns; k++)
        T.entries[k] = real_add(T.entries[k], real_of(0.3 * random_signed(&seed)));
    const tableau mixed = tableau_in_basis(s, &padded, T, matrix_inverse(s, T));
    const symmetry mirror = find_minimal_symmetry(s, &mixed);
    EXPECT(mirror.finding.verdict == HOLDS && mirror.reduced.V.rows == 2);
}
