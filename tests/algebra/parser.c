#include "algebra/parser.h"

#include "algebra/formula.h"
#include "support/harness.h"

static void parse(scope *s, const char *source)
{
    parse_constant(s, source);
}

TEST(parser, reads_coefficients_as_they_are_pasted)
{
    const struct {
        const char *source;
        double value;
    } cases[] = {{"−1/6", -1.0 / 6},
                 {"√3/6", 0.28867513459481288225},
                 {"2**(1/3)", 1.2599210498948731648},
                 {"3//4", 0.75},
                 {"1/2//3", 1.5},
                 {"1//2/3//4", 2.0 / 3},
                 {"1//2//4", 0.125},
                 {"6/-2//3^2", -27},
                 {"2^3//4", 2},
                 {".5", 0.5},
                 {"5.", 5},
                 {"1.0D-3", 1e-3},
                 {"cos(pi/18)", 0.98480775301220805937},
                 {" 1 / 3\u00A0", 1.0 / 3},
                 {"-2^2", -4},
                 {"2^-1", 0.5},
                 {"2^3^2", 512},
                 {"1-2-3", -4},
                 {"8/4/2", 1},
                 {"2×π", 6.2831853071795864769},
                 {"3²", 9},
                 {"atan2(1,1)*4", M_PI},
                 {"pow(2,10)", 1024},
                 {"1e−2", 0.01},
                 {"0.1+0.2", 0.3},
                 {"1/3+2/3-1", 0},
                 {"1/(4-4^(1/3))", 0.41449077179437573714},
                 {"abs(-2)*sign(-3)", -2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].source);
        EXPECT_NEAR(real_to_double(parse_constant(s, cases[i].source)), cases[i].value, 0);
    }
}

TEST(parser, says_what_is_wrong_and_where)
{
    static const char *const cases[][2] = {{"0,5", "position 2: a decimal comma"},
                                           {"", "expected a number"},
                                           {"1/0", "division by zero"},
                                           {"2pi", "operator is missing"},
                                           {"sqrt(-1)", "not a real number"},
                                           {"9^9^9^9", "too large"},
                                           {"1e999", "too large"},
                                           {"(1", "expected ')'"},
                                           {"1)", "position 2"},
                                           {"sqr(2)", "did you mean 'sqrt'"},
                                           {"acot(2)", "'acot'; write atan(1/x)"},
                                           {"1+x", "position 3: unknown name 'x'"},
                                           {"nan", "finite"},
                                           {"sin 1", "brackets"},
                                           {"atan2(1)", "second argument"},
                                           {"1 000", "operator is missing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, parse, cases[i][0]), cases[i][1]);
}

TEST(parser, refuses_a_million_nested_brackets_or_signs)
{
    for (const char *c = "(-"; *c; c++)
        EXPECT_HAS(failure_of(s, parse, memset(NEW(s, char, 1000001), *c, 1000000)),
                   "deeper than the limit");
}

static bool find_x(void *graph, const char *name, expression *meaning)
{
    *meaning = graph_variable(graph, 0);
    return !strcmp(name, "x");
}

TEST(parser, a_formula_agrees_with_the_c_library)
{
    expression_graph *g = graph_new(s);
    const expression root = parse_expression(s, g, "-sin(x)^2 + x/(1-x) - atan2(x,2)*sign(x)",
                                             &(vocabulary){find_x, g});
    const double x = 0.3;
    EXPECT_NEAR(formula_value(formula_new(s, g, root), &x),
                -sin(x) * sin(x) + x / (1 - x) - atan2(x, 2), 1e-15);
}

TEST(parser, says_that_a_double_slash_does_not_round_down)
{
    EXPECT_NEAR(real_to_double(parse_constant(s, "7.5//2")), 3.75, 0);
    EXPECT_HAS(take_warnings(), "divides exactly");
}
