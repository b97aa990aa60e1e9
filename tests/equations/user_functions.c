#include "algebra/derivative.h"
#include "algebra/formula.h"
#include "algebra/parser.h"
#include "equations/equations.h"
#include "support/orbits.h"
#include "support/shell.h"

static void parse(scope *s, const char *json)
{
    equations_parse(s, "test.json", json_from(s, "%s", json));
}

TEST(language, constants_compare_choose_and_round)
{
    static const char *const truths[] = {"mod(-1, 3) == 2 & mod(49, 49) == 0",
                                         "max(1, 3, 2) == 3 & min(2, 2) == 2",
                                         "floor(-1/2) == -1 & ceil(1/2) == 1",
                                         "hypot(3, 4) == 5",
                                         "heaviside(0) & 1/3+2/3 >= 1",
                                         "if(1 > 2, 1/0, 1)",
                                         "1 | 0 & 0",
                                         "sec(pi/3) == 2",
                                         "(2 != 2) == 0"};
    for (size_t i = 0; i < COUNT_OF(truths); i++)
        EXPECT(real_to_double(parse_constant(s, truths[i])) == 1, "%s", truths[i]);
}

TEST(language, an_untaken_branch_spoils_no_derivative)
{
    const equations e = equations_parse(
        s, "test.json",
        json_from(s,
                  "{'equations': {'x': 'if(x > 0, sqrt(x), x^3) + if(sqrt(x) > 1, sqrt(x), 0)'}}"));
    const expression one = graph_number(e.graph, real_of(1));
    const expression first = *gradient(s, e.graph, *e.slopes, 1);
    const expression found[] = {*e.slopes, first, *gradient(s, e.graph, first, 1),
                                *directional_derivatives(s, e.graph, &first, 1, &one, 1)};
    const double wanted[] = {-8, 12, -12, -12}, x = -2;
    for (size_t i = 0; i < COUNT_OF(found); i++)
        EXPECT_NEAR(formula_value(formula_new(s, e.graph, found[i]), &x), wanted[i], 0);
}

TEST(language, functions_and_derived_values_follow_a_parameter)
{
    write_json(s, "a.json",
               "{'parameters': {'w': '2*min', 'min': 1}, 'functions': {'f(x, y)': ['max(x, y)', "
               "'+ mod(-x, 4) + hypot(x, y)']}, 'equations': {'x': 'f(min, 4) + if(x < 0, log(-x), "
               "w)', 'y': 0}, 'initial': {'x': 'y + 1', 'y': 'w'}}");
    EXPECT_NEAR(number_at(s, glint_json(s, "run a.json -p min=3 --until 1 --steps 2"), "y/0"),
                7 + 4 + 1 + 5 + 6, 1e-13);
    succeeds(s, "glint verify a.json");
}

TEST(language, a_fault_shows_the_accepted_spelling)
{
    static const char *const cases[][2] = {
        {"'Sin[x]'}", "as in sin(x)"},
        {"'sin^2(x)'}", "sin(x)^2"},
        {"'2x'}", "write 2*x"},
        {"'x(x+1)'}", "write x*("},
        {"'0 < x < 1'}", "do not chain"},
        {"'\u00B5'}, 'parameters': {'\u03BC': 1}", "micro sign"},
        {"1}, 'hamiltonian': 1", "both"},
        {"1}, 'parameters': {'a': 'x'}", "but not x"},
        {"1}, 'initial': ['x + 1']", "depends on itself"},
        {"1}, 'functions': {'f(a)': 'g(a)', 'g(a)': 'f(a)'}", "calls itself"},
        {"'f(1, 2)'}, 'functions': {'f(a)': 'a'}", "takes 1 argument"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, parse, text_of(s, "{'equations': {'x': %s}", cases[i][0])),
                   cases[i][1]);
    text chain = text_from(s, "{'equations': {'x': 'f12(x)'}, 'functions': {'f0(a)': 'a'");
    for (int i = 0; i < 12; i++)
        text_add(&chain, ", 'f%d(a)': 'f%d(f%d(f%d(f%d(a))))'", i + 1, i, i, i, i);
    EXPECT_HAS(failure_of(s, parse, text_of(s, "%s}}", chain.bytes)), "pass the limit");
}
