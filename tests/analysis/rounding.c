#include "analysis/adjoint.h"
#include "analysis/analysis.h"
#include "base/random.h"
#include "support/orbits.h"
#include "support/tableaux.h"
#include "tableau/least_squares.h"

static glm rounded(scope *s, tableau t, int digits)
{
    return (glm){.step = rounded_tableau(s, &t, digits)};
}

static tableau shipped(scope *s, const char *name)
{
    return method_file_read(s, name).glm.step;
}

TEST(rounding, bdf6_to_ten_digits_has_order_six_and_runs_so)
{
    const method_file file = {
        .path = "bdf6", .glm = rounded(s, bdf_tableau(s, 6), 10), .claims.order = 6};
    const analysis *a = analyse(s, &file.glm);
    EXPECT(a->order.order == 6 && !a->order.undecided && !a->order.at_least && a->stage_order == 6);
    EXPECT(a->rounding.given == 10 && a->rounding.assumed == 10);
    const method_file exact = {.path = "bdf6", .glm.step = bdf_tableau(s, 6)};
    const instance *in = shipped_instance(s, "pendulum");
    const double *y[2];
    for (int i = 0; i < 2; i++)
        y[i] = solution_of(s, integrate(s, method_prepare(s, i ? &exact : &file, false), in, "auto",
                                        NULL, 0.05, 20));
    EXPECT_NEAR(largest_difference(y[0], y[1], 2), 0, 2e-8);
    EXPECT(!*take_warnings());
}

/* The basis has ones on its diagonal, and the other entries are about `mixing`. */
static const analysis *rounded_in_a_basis(scope *s, tableau t, int digits, double mixing)
{
    const matrix T = matrix_identity(s, t.V.rows);
    uint64_t seed = 1;
    for (size_t k = 0; k < T.rows * T.columns; k++)
        if (k % (T.rows + 1))
            T.entries[k] = real_of(mixing * (1 + 0.01 * random_signed(&seed)));
    const glm m = rounded(s, tableau_in_basis(s, &t, T, matrix_inverse(s, T)), digits);
    return analyse(s, &m);
}

TEST(rounding, another_basis_does_not_hide_symmetry_or_make_a_parasite)
{
    const tableau t = shipped(s, "4123A");
    EXPECT(rounded_in_a_basis(s, t, 10, 0.97)->symmetry.finding.verdict != FAILS);
    /* 4124B, whose u lies off the eigenspace of this V. */
    write_json(
        s, "a.json",
        "{'A': [[0.16667, 0, 0, 0], [0.083333, 0.083333, 0, 0], [0.083333, 0.16667, 0.083333, 0], "
        "[0.33333, -0.33333, -0.33333, 0.16667]], 'U': [[1.5361, 1.9213], [1.3272, 1.2134], "
        "[1.3272, 1.2134], [1.5361, 1.9213]], 'B': [[0.012182, 0.31959, 0.31959, 0.012182], "
        "[-0.35672, 0.61194, 0.61194, -0.35672]], 'V': [[1.3078, 1.043], [-0.68098, -1.3078]]}");
    EXPECT(analyse(s, &(glm){.step = shipped(s, "a.json")})->canonical.parasitism_free.verdict !=
           FAILS);
}

/* By Dahlquist's second barrier, BDF5 is not A-stable in any basis. */
TEST(rounding, few_digits_do_not_forgive_plain_growth)
{
    write_json(s, "a.json",
               "{'A': [[0.43796]], 'U': [[3.8351, -2.567, 1.4869, 0.072962, 1.2727]], 'B': "
               "[[0.46092], [0.1519], [-0.35889], [0.27066], [0.074761]], 'V': [[3.5824, -2.8367, "
               "1.4432, 0.77865, 1.0511], [1.4078, -0.71377, 0.45255, 0.77548, -0.3151], [-3.0899, "
               "3.722, -1.5621, -2.0524, -1.1855], [2.0652, -1.3844, 1.2282, 1.2233, 0.6537], "
               "[-0.34495, 0.051453, 0.14077, 1.2395, -0.34012]]}");
    EXPECT(analyse(s, &(glm){.step = shipped(s, "a.json")})->region.a_stable.verdict != HOLDS);
}

/* Simpson's rule and a lopsided one, with the values y[n], y[n-1], h f[n] and h f[n-1] mixed. */
TEST(rounding, redundant_values_do_not_make_a_verdict_wrong)
{
    for (int digits = 6; digits <= 10; digits += 2)
        for (int tilt = 0; tilt < 2; tilt++) {
            const real ahead = real_of((1.0 + tilt) / 3), behind = real_of((1.0 - tilt) / 3);
            const tableau t = {matrix_new(s, 1, 1), matrix_new(s, 1, 4), matrix_new(s, 4, 1),
                               matrix_new(s, 4, 4)};
            AT(t.A, 0, 0) = AT(t.B, 0, 0) = ahead;
            AT(t.U, 0, 1) = AT(t.B, 2, 0) = AT(t.V, 1, 0) = AT(t.V, 3, 2) = real_of(1);
            AT(t.U, 0, 2) = real_of(4.0 / 3);
            AT(t.U, 0, 3) = behind;
            matrix_place(t.V, 0, 0, t.U);
            const analysis *a = rounded_in_a_basis(s, t, digits, 0.3);
            in_case("%d digits, tilt %d", digits, tilt);
            EXPECT((a->symmetry.finding.verdict == FAILS) == tilt);
            EXPECT((a->symplecticity.finding.verdict == FAILS) == tilt);
        }
}

TEST(rounding, the_true_order_is_always_in_the_range_that_is_given)
{
    const struct {
        tableau step;
        int order;
    } cases[] = {{bdf_tableau(s, 3), 3},    {bdf_tableau(s, 5), 5},    {shipped(s, "4124B"), 4},
                 {shipped(s, "suzuki"), 4}, {shipped(s, "radau5"), 5}, {shipped(s, "gauss6"), 6}};
    int undecided = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (int digits = 4; digits <= 13; digits += 3) {
            in_case("%zu, %d digits", i, digits);
            const glm m = rounded(s, cases[i].step, digits);
            const consistency c = check_consistency(s, &m);
            EXPECT(c.finding.verdict == HOLDS &&
                   find_spectrum(s, m.step.V).zero_stable.verdict == HOLDS);
            const order_result found = attainable_order(s, &m, &c, 7);
            EXPECT(found.order - found.undecided <= cases[i].order && cases[i].order <= found.order,
                   "%d less %d", found.order, found.undecided);
            EXPECT(digits < 7 || !found.undecided);
            undecided += found.undecided > 0;
        }
    EXPECT(undecided > 0);
}

TEST(rounding, a_miscopied_digit_is_caught)
{
    uint64_t seed = 1;
    for (int attempt = 0; attempt < 20; attempt++) {
        const int digits = attempt % 2 ? 6 : 10;
        const glm m = rounded(s, shipped(s, attempt & 2 ? "gauss6" : "radau5"), digits);
        real *entry = &m.step.A.entries[random_bits(&seed) % 9];
        *entry = real_add(*entry, real_from_decimal(digits == 6 ? "1e-4" : "1e-6"));
        in_case("%d", attempt);
        const order_result found = analyse(s, &m)->order;
        EXPECT(found.order < 3 && !found.undecided);
    }
    const method_file one_unit = method_from(s, "{'A': [[0, 0], [0.500001, 0]], 'b': [0, 1]}");
    EXPECT(analyse(s, &one_unit.glm)->order.order == 1);
}

TEST(rounding, the_digits_can_be_stated)
{
    glm m = rounded(s, shipped(s, "gauss4"), 10);
    EXPECT(analyse(s, &m)->order.order == 4);
    m.digits.stated = 14;
    EXPECT(analyse(s, &m)->order.order < 4);
    m.step.A.entries[1] = real_add(m.step.A.entries[1], real_from_decimal("1e-6"));
    m.digits.stated = 5;
    const analysis *a = analyse(s, &m);
    EXPECT(a->order.order == 4 && a->rounding.assumed == 5);
    EXPECT(a->symmetry.finding.verdict == UNDECIDED &&
           a->symplecticity.finding.verdict == UNDECIDED);
}

TEST(rounding, only_decimals_that_miss_their_conditions_are_called_rounded)
{
    const method_file member = method_file_read(s, "4124:x=0.1234");
    EXPECT(find_rounding(s, &member.glm).inexact_entries == 0);
    const method_file exact =
        method_from(s, "{'A': [[0, 0], [0.8192, 0]], 'b': ['1 - 1/1.6384', '1/1.6384']}");
    method_prepare(s, &exact, false);
    EXPECT(!*take_warnings());
    method_prepare(s, &(method_file){.path = "m", .glm = rounded(s, shipped(s, "radau5"), 6)},
                   false);
    EXPECT_HAS(take_warnings(), "rounded to about 6 digits");
}

TEST(rounding, a_computed_tableau_has_the_digits_of_what_it_came_from)
{
    static const struct {
        const char *file;
        int order, digits;
    } cases[] = {
        {"{'alpha': [0.333333, -1.33333, 1], 'beta': [0, 0, 0.666667]}", 2, 6},
        {"{'alpha': ['3/25', '-16/25', '36/25', '-48/25', 1], 'beta': [0, 0, 0, 0, '12/25']}", 4,
         0},
        {"{'composition': [1.35121, -1.70241, 1.35121]}", 4, 6},
        {"{'composition': [1.174672, -1.349344, 1.174672], 'of': 'gauss4'}", 6, 7}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].file);
        const method_file file = method_from(s, cases[i].file);
        const analysis *a = analyse(s, &file.glm);
        EXPECT(a->order.order == cases[i].order && !a->order.undecided, "%d", a->order.order);
        EXPECT(a->rounding.given == cases[i].digits);
    }
}

TEST(rounding, small_error_coefficients_still_count_in_the_norm)
{
    const glm exact = {.step = shipped(s, "gauss6")}, coarse = rounded(s, exact.step, 6);
    EXPECT_NEAR(error_norm(analyse(s, &coarse)) / error_norm(analyse(s, &exact)), 1, 2e-3);
}

TEST(rounding, stated_digits_bear_on_symmetry_too)
{
    glm m = rounded(s, shipped(s, "gauss6"), 10);
    EXPECT(analyse(s, &m)->symmetry.finding.verdict == HOLDS);
    m.digits.stated = 16;
    EXPECT(analyse(s, &m)->symmetry.finding.verdict == FAILS);
}

TEST(rounding, an_undecided_order_does_not_cost_the_finish_its_simplicity)
{
    const glm m = rounded(s, bdf_tableau(s, 5), 4);
    const analysis *a = analyse(s, &m);
    EXPECT(a->order.undecided && a->method.finish.A.rows == 0);
}

TEST(rounding, a_fraction_typed_as_a_double_is_not_held_to_exactness)
{
    const glm exact = {.step = bdf_tableau(s, 6)}, typed = rounded(s, exact.step, 16);
    EXPECT(find_rounding(s, &exact).is_rational && !find_rounding(s, &typed).is_rational);
    EXPECT(analyse(s, &typed)->method.finish.A.rows == 0);
}

TEST(rounding, the_file_of_an_adjoint_remembers_the_digits)
{
    const glm coarse = rounded(s, bdf_tableau(s, 3), 7);
    const text written = method_file_text(
        s, &(method_file){.name = "adjoint", .description = "", .glm = glm_adjoint(s, &coarse)});
    const method_file file = method_file_parse(s, "adjoint", written);
    const analysis *a = analyse(s, &file.glm);
    EXPECT(a->consistency.finding.verdict == HOLDS && a->order.order == 3);
}
