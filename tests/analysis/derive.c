#include "analysis/analysis.h"
#include "support/orbits.h"

static void expect_full_order(scope *s, method_file file, int order)
{
    const analysis *a = analyse(s, &file.glm);
    EXPECT(a->order.order == order, "%d", a->order.order);
    EXPECT(a->symmetry.finding.verdict != HOLDS || !a->start_derived ||
           a->start_symmetry.finding.verdict == HOLDS);
    for (int forced = 0; forced <= 1; forced++)
        EXPECT_NEAR(fmin(observed_order(s, method_prepare(s, &file, false), forced), order), order,
                    0.35);
}

TEST(derive, a_shipped_method_keeps_its_order_without_its_start_or_finish)
{
    const strings files = search_list(s, &method_files);
    for (size_t i = 0; i < 3 * files.count; i++) {
        scope *work = scope_child(s);
        method_file file = method_file_read(work, files.items[i / 3]);
        in_case("%s, %zu", file.name, i % 3);
        const bool repeats = i % 3 && !tableau_present(&file.glm.start);
        file.glm.start = i % 3 == 1 ? file.glm.start : (tableau){0};
        file.glm.finish = i % 3 == 2 ? file.glm.finish : (tableau){0};
        if (file.glm.step.V.rows > 1 && !repeats)
            expect_full_order(work, file, file.claims.order);
        scope_close(work);
    }
}

TEST(derive, multistep_methods_show_their_order)
{
    static const struct {
        const char *json;
        int order;
    } cases[] = {{"{'A': [[0]], 'U': [[1, '3/2', '-1/2']], 'B': [[0], [1], [0]], 'V': [[1, '3/2', "
                  "'-1/2'], [0, 0, 0], [0, 1, 0]]}",
                  2},
                 {"{'A': [[0]], 'U': [[1, 0, 0, 0]], 'B': [['55/24'], [1], [0], [0]], 'V': [[1, "
                  "'-59/24', '37/24', '-9/24'], [0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]}",
                  4},
                 {"{'A': [['2/3']], 'U': [['4/3', '-1/3']], 'B': [['2/3'], [0]], 'V': [['4/3', "
                  "'-1/3'], [1, 0]]}",
                  2},
                 {"{'A': [['60/147']], 'U': [['360/147', '-450/147', '400/147', '-225/147', "
                  "'72/147', '-10/147']], 'B': ['60/147', 0, 0, 0, 0, 0],"
                  " 'V': [['360/147', '-450/147', '400/147', '-225/147', '72/147', '-10/147'], "
                  "[1,0,0,0,0,0], [0,1,0,0,0,0], [0,0,1,0,0,0], [0,0,0,1,0,0], [0,0,0,0,1,0]]}",
                  6}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%.60s", cases[i].json);
        expect_full_order(s, method_from(s, cases[i].json), cases[i].order);
    }
}

TEST(derive, a_tableau_outside_the_theory_gets_what_applies)
{
    const method_file doubled =
        method_from(s, "{'A': [['1/2']], 'U': [[1, 0]], 'B': [[1], [0]], 'V': [[1, 0], [0, 1]]}");
    const analysis *a = analyse(s, &doubled.glm);
    EXPECT(a->consistency.finding.verdict == HOLDS && a->spectrum.zero_stable.verdict == HOLDS &&
           !a->has_order);
    EXPECT_HAS(a->incomplete, "multiple eigenvalue");
    const method_file singular = method_from(
        s, "{'A': [[0]], 'U': [[1, 0]], 'B': [['3/2'], [1]], 'V': [[1, '-1/2'], [0, 0]]}");
    a = analyse(s, &singular.glm);
    EXPECT(a->order.order == 2 && a->symmetry.finding.verdict == UNDECIDED);
    EXPECT_HAS(a->symmetry.finding.reason, "singular");
}

TEST(derive, the_stage_order_of_bdf2_is_two_in_either_basis)
{
    static const char *const forms[] = {
        "{'A': [['2/3']], 'U': [[1, '1/3']], 'B': ['2/3', '2/3'], 'V': [[1, '1/3'], [0, '1/3']]}",
        "{'A': [['2/3']], 'U': [[1, '5/3']], 'B': ['1/3', '1/3'], 'V': [[1, '4/3'], [0, '1/3']]}"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const method_file file = method_from(s, forms[i]);
        EXPECT(analyse(s, &file.glm)->stage_order == 2);
    }
}

TEST(derive, many_small_substeps_have_no_higher_order_than_one)
{
    enum { SUBSTEPS = 50, STAGES = 4 * SUBSTEPS };
    const tableau rk4 = method_file_read(s, "rk4").glm.step;
    const glm m = {
        .step = tableau_runge_kutta(s, matrix_new(s, STAGES, STAGES), matrix_new(s, 1, STAGES))};
    const tableau *t = &m.step;
    const real share = real_div(real_of(1), real_of(SUBSTEPS));
    for (size_t i = 0; i < t->A.rows; i++) {
        t->B.entries[i] = real_mul(share, rk4.B.entries[i % 4]);
        for (size_t j = 0; j < i; j++)
            AT(t->A, i, j) =
                j / 4 < i / 4 ? t->B.entries[j] : real_mul(share, AT(rk4.A, i % 4, j % 4));
    }
    const analysis *a = analyse(s, &m);
    EXPECT(a->order.order == 4 && !a->order.at_least && a->attainable_order.order == 4);
}

TEST(derive, a_decimal_tableau_has_the_order_it_was_meant_to_have)
{
    const method_file file =
        method_from(s, "{'A': [[0.25, -0.038675135], [0.538675135, 0.25]], 'b': [0.5, 0.5]}");
    const analysis *a = analyse(s, &file.glm);
    EXPECT(a->order.order == 4 && a->order.residual > 1e-11 && a->order.residual < 1e-9);
}

/* With c2 = 1/3 and c3 = 2/3, b.c = 1/2 and b.A c = 1/6 give effective order 3, while
 * b.c^2 = 1/3 fails. */
TEST(derive, a_processor_gives_a_runge_kutta_method_its_effective_order)
{
    const method_file file =
        method_from(s, "{'A': [['1/3'], ['-1/3', 1]], 'b': [0, '1/2', '1/2']}");
    const analysis *bare = analyse(s, &file.glm);
    EXPECT(bare->order.order == 2 && bare->attainable_order.order == 3);
    EXPECT(analyse_for_file(s, &file.glm)->order.order == 3);
    for (int accurate = 0; accurate <= 1; accurate++)
        EXPECT_NEAR(observed_order(s, method_prepare(s, &file, accurate), false), 2 + accurate,
                    0.35);
    EXPECT(scheme_is_copy(&method_load(s, "rk4", true)->finish));
}
