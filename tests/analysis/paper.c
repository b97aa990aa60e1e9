/* The published properties of the shipped methods. */
#include "algebra/parser.h"
#include "analysis/analysis.h"
#include "support/orbits.h"

static const analysis *analysed(scope *s, const char *name)
{
    const method_file file = method_file_read(s, name);
    in_case("%s", name);
    return analyse(s, &file.glm);
}

static void expect_exactly(scope *s, real found, const char *wanted)
{
    EXPECT(real_size(real_sub(found, parse_constant(s, wanted))) < 1e-30, "%s, not %s",
           format_real(found, 20).text, wanted);
}

static void expect_diagonal(scope *s, matrix m, const char *entries)
{
    const strings wanted = text_split(s, entries, " ");
    EXPECT(m.rows == wanted.count);
    for (size_t k = 0; k < m.rows * m.rows && m.rows == wanted.count; k++)
        expect_exactly(s, m.entries[k], k / m.rows == k % m.rows ? wanted.items[k / m.rows] : "0");
}

TEST(paper, the_table_of_methods)
{
    static const struct {
        const char *name;
        size_t implicit;
        const char *L, *G;
        double interval;
    } table[] = {{"4123A", 3, "1 -1", NULL, 2.36}, {"4123B", 2, "1 -1", NULL, 2.16},
                 {"4123C", 2, "1 -1", NULL, 1.91}, {"4223A", 3, "1 -1", NULL, 2.27},
                 {"4124A", 2, "1 -1", NULL, 2.16}, {"4124B", 4, "1 -1", "1 -1/3", 2.42},
                 {"4124C", 1, "1 1", NULL, 1.76},  {"4124D", 2, "1 1", NULL, 2.16},
                 {"4124E", 1, "1 1", NULL, 1.76},  {"4124P", 4, "1 1", "1 -1/3", 0}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const analysis *a = analysed(s, table[i].name);
        EXPECT(a->order.order == 4 && !a->order.at_least && a->attainable_order.order == 4);
        EXPECT(a->stage_order == (strcmp(table[i].name, "4223A") ? 1 : 2));
        EXPECT(a->blocks.implicit_stages == table[i].implicit);
        EXPECT(a->symmetry.finding.verdict == HOLDS &&
               a->canonical.parasitism_free.verdict == HOLDS);
        EXPECT(a->symplecticity.finding.verdict == (table[i].G ? HOLDS : FAILS));
        expect_diagonal(s, a->symmetry.L, table[i].L);
        if (table[i].G)
            expect_diagonal(s, a->symplecticity.G, table[i].G);
        if (table[i].interval > 0)
            EXPECT_NEAR(a->region.imaginary_interval, table[i].interval, 0.005);
        const bool printed_start_is_inexact = !strcmp(table[i].L, "1 1") && !table[i].G;
        EXPECT(printed_start_is_inexact ? a->start_symmetry.order == 4
                                        : a->start_symmetry.finding.verdict == HOLDS);
    }
}

/* The coefficients of the first trees, in order. */
static void expect_series(scope *s, series *x, size_t index, const char *coefficients)
{
    const strings wanted = text_split(s, coefficients, " ");
    for (tree t = 0; t < wanted.count; t++)
        expect_exactly(s, series_at(x, t)[index], wanted.items[t]);
}

/* x = (xi2(t), xi1([t]), xi2([t^2]), xi2([[t]])), for the given start and for the best one. */
TEST(paper, the_x_vectors_of_section_6)
{
    static const char *const table[][3] = {
        {"4123A", "0 1/48 0 0", "1/2 0 -1/16 -1/32"},
        {"4123A-explicit-start", "0 1/48 0 0", "1/2 0 -1/16 -1/32"},
        {"4123A-explicit-finish", "0 1/48 0 0", "1/2 0 -1/16 -1/32"},
        {"4123B", "0 -1/48 0 0", "0 0 1/16 1/16"},
        {"4223A", "0 0 0 0", "1/4 0 -1/48 -1/96"},
        {"4123C", "0 -1/24 0 0", "1/2 0 -1/8 -1/48"},
        {"4124A", "0 -1/24 0 0", "0 0 -3/16 -1/16"},
        {"4124B", "0 -1/24 0 0", "1/2 0 -19/144 -1/36"},
        {"4124D", "0 0 0 0", "0 -1/12 0 0 1/24 1/36 1/48 1/144"}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const analysis *a = analysed(s, table[i][0]);
        series *given = expansion_from_identity(forest_new(s), &a->method.start, 4).outputs;
        for (size_t value = 0; value < 2; value++) {
            expect_series(s, given, value, table[i][1 + value]);
            expect_series(s, a->series.inputs, value, table[i][1 + value]);
        }
    }
}

TEST(paper, the_series_of_4123A)
{
    const expansion *e = &analysed(s, "4123A")->series;
    expect_series(s, e->inputs, 0, "0 1/48 0 0 0 0 0 0");
    expect_series(s, e->inputs, 1, "1/2 0 -1/16 -1/32 0 0 0 0");
    expect_series(s, e->stages, 0, "0 1/48 1/48 1/72");
    expect_series(s, e->slopes, 0, "1 0 0 1/48 0 0 1/48 1/72");
    expect_series(s, e->stages, 1, "1/2 5/48 1/48 1/96");
    expect_series(s, e->slopes, 1, "1 1/2 1/4 5/48 1/8 5/96 1/48 1/96");
    expect_series(s, e->stages, 2, "1 25/48 17/48 25/144");
    expect_series(s, e->slopes, 2, "1 1 1 25/48 1 25/48 17/48 25/144");
    expect_series(s, e->outputs, 0, "1 25/48 3/8 3/16 5/16 5/32 5/48 5/96");
    expect_series(s, e->outputs, 1, "1/2 1/2 7/16 7/32 5/16 5/32 5/48 5/96");
}

TEST(paper, the_misprinted_triple_has_order_2)
{
    method_file file = method_file_read(s, "4123A-explicit-start");
    const method_file printed =
        method_from(s, "{'A': [[], ['3/4'], ['1/4', '25/28']], 'b': ['3/4', '65/324', '-49/648']}");
    glm_set_triple(s, &file.glm, parse_constant(s, "4/7"), &printed.glm.step);
    const analysis *a = analyse(s, &file.glm);
    EXPECT(a->order.order == 2 && a->attainable_order.order == 4);
}

TEST(paper, the_methods_with_derived_starts)
{
    const analysis *a = analysed(s, "G6245");
    EXPECT(a->order.order == 6 && a->blocks.implicit_stages == 3 &&
           a->canonical.parasitism_free.verdict == HOLDS);
    EXPECT(a->start_symmetry.finding.verdict == HOLDS && a->canonical.growth_count == 3);
    expect_diagonal(s, a->symplecticity.G, "1 -1 -1 1");
    a = analysed(s, "P");
    EXPECT(a->order.order == 4 && a->symplecticity.finding.verdict == HOLDS &&
           a->canonical.parasitism_free.verdict == FAILS);
    EXPECT_NEAR(real_size(a->canonical.growth->re), 1 + 2 * sqrt(3) / 3, 1e-15);
    a = analysed(s, "leapfrog");
    expect_exactly(s, a->canonical.growth->re, "-1");
    EXPECT_NEAR(a->region.imaginary_interval, 1, 0);
}

TEST(paper, runge_kutta_methods_have_their_classical_properties)
{
    for (int order = 4; order <= 16; order += order < 8 ? 2 : 4) {
        const analysis *a = analysed(s, text_of(s, "gauss%d", order));
        EXPECT(a->order.order == order && !a->order.at_least && a->stage_order == order / 2 &&
               isinf(a->region.imaginary_interval));
    }
    const analysis *a = analysed(s, "rk4");
    EXPECT_NEAR(a->region.imaginary_interval, sqrt(8), 1e-8);
    expect_exactly(s, a->errors.items[0].value, "1/2880");
    expect_exactly(s, a->stability_matrix.numerator[4].entries[0], "1/24");
}
