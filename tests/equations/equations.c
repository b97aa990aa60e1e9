#include "equations/equations.h"

#include "equations/generate.h"
#include "support/orbits.h"
#include "support/shell.h"

static void parse(scope *s, const char *json)
{
    equations_parse(s, "test.json", json_from(s, "%s", json));
}

TEST(equations, a_fault_is_named_with_its_place)
{
    static const char *const cases[][2] = {
        {"{'equations': {'x': 'x + xx'}}",
         "test.json: equations.x: at position 5: unknown name 'xx'; did you mean 'x'"},
        {"{'equations': {'x': '2*(x'}}", "position 5"},
        {"{'equations': {'x': 'a'}, 'definitions': {'a': 'b', 'b': 'a'}}", "depends on itself"},
        {"{'equations': {'t': 1}}", "it is the time"},
        {"{'equations': {'a b': 1}}", "cannot be a name"},
        {"{'equations': {'x': 1}, 'parameters': {'x': 1}}", "two meanings"},
        {"{'equations': {}}", "0 equations"},
        {"{}", "either"},
        {"{'A': [[0]]}", "a method"},
        {"{'equations': {'x': []}}", "in quotes"},
        {"{'hamiltonian': 'p'}", "lists of names"},
        {"{'hamiltonian': 'p', 'p': ['p'], 'q': []}", "\"q\" has 0"},
        {"{'hamiltonian': 'p', 'p': [1], 'q': ['q']}", "must list names"},
        {"{'equations': {'x': 1, 'y': 1}, 'initial': {'x': 0}}", "no value for y"},
        {"{'equations': {'x': 1}, 'initial': {'z': 0}}", "not in the state"},
        {"{'equations': {'x': 1}, 'initial': [1, 2]}", "2 values"},
        {"{'equations': {'x': 1}, 'initial': ['t']}", "but not t"},
        {"{'equations': {'x': 1}, 'p': ['x']}", "belong to"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, parse, cases[i][0]), cases[i][1]);
}

TEST(equations, the_papers_problems_typed_as_hamiltonians_match_the_references)
{
    const strings lines = text_split(s, text_trim(s, read_text(s, DATA("trajectories.txt"))), "\n");
    for (size_t i = 2; i < lines.count; i++) {
        const char **word = text_split(s, lines.items[i], " ").items;
        const cJSON *run = glint_json(
            s, "run '%s%s.json' -m %s --y0 '%s' --step %s --steps %s --solver %s", DATA(""),
            word[1], word[0], word[2], word[3], word[4], i % 3 ? "auto" : "newton");
        const strings y = text_split(s, word[5], ",");
        for (size_t k = 0; k < y.count; k++)
            EXPECT_NEAR(number_at(s, run, text_of(s, "y/%zu", k)),
                        real_to_double(real_from_decimal(y.items[k])), 1e-11);
    }
    succeeds(s,
             "for name in kepler henon-heiles double-pendulum lotka-volterra; do glint verify "
             "'%s'$name.json || exit; done",
             DATA(""));
}

TEST(equations, a_name_never_becomes_code)
{
    write_json(s, "names.json",
               "{'name': '\\', */ #error ?\?/\\n', 'description': '\\\\', 'equations': {'int': "
               "'gamma*θ', 'θ': '-y0*int', 'DIM': 'cos(t)'},"
               " 'parameters': {'gamma': 2}, 'definitions': {'y0': 'rhs*gamma', 'rhs': 1}, "
               "'invariants': {'*/ \\'r': 'int^2 + θ^2'}, 'initial': [0, 1, 0]}");
    const char *csv = succeeds(s, "glint run names.json -m gauss8 --until 1 --steps 20 -o -");
    EXPECT_NEAR(cell(s, csv, 20, "int"), sin(2), 1e-13);
    EXPECT_NEAR(cell(s, csv, 20, "θ"), cos(2), 1e-13);
    EXPECT_NEAR(cell(s, csv, 20, "DIM"), sin(1), 1e-13);
}

TEST(equations, a_hamiltonian_with_t_is_no_invariant_and_every_function_compiles)
{
    write_json(s, "driven.json",
               "{'p': 'p', 'q': 'q', 'hamiltonian': 'p^2/2 - q*t', 'initial': [0, 0]}");
    const cJSON *run = glint_json(s, "run driven.json --until 2 --steps 8");
    EXPECT_NEAR(number_at(s, run, "y/1"), 8.0 / 6, 1e-14);
    EXPECT(!item_at(s, run, "invariants/H"));
    text sum = text_new(s);
    double wanted =
        pow(0.6, 0.6) + pow(0.6, -2.5) + atan2(0.6, 2) + pow(0.6, 7) + pow(0.6, 1.0 / 3);
    for (const elementary_function *f = elementary_functions; f->name; f++) {
        const bool shifted = !strcmp(f->name, "acosh");
        text_add(&sum, " + %s(x + %d)", f->name, shifted);
        wanted += f->rounded(0.6 + shifted);
    }
    write_json(s, "all.json",
               text_of(s,
                       "{'equations': {'x': 0, 'y': 'x^x + x^-2.5 + atan2(x, 2) + x^7 + x^(1/3) "
                       "%s'}, 'initial': [0.6, 0]}",
                       sum.bytes));
    EXPECT_NEAR(number_at(s, glint_json(s, "run all.json --until 1 --steps 1"), "y/1"), wanted,
                1e-13);
    succeeds(s, "glint verify all.json");
}

static text bodies(scope *s, int count)
{
    text p = text_new(s), q = text_new(s), H = text_new(s), start = text_new(s);
    for (int i = 0; i < 3 * count; i++) {
        text_add(&p, "'p%d',", i);
        text_add(&q, "'q%d',", i);
        text_add(&H, "+p%d^2/2", i);
        text_add(&start, "'p%d': 0, 'q%d': '9*sin(%d)',", i, i, i * i);
    }
    for (int i = 0; i < 3 * count; i += 3)
        for (int j = 0; j < i; j += 3)
            text_add(&H, "-1/sqrt((q%d-q%d)^2+(q%d-q%d)^2+(q%d-q%d)^2)", i, j, i + 1, j + 1, i + 2,
                     j + 2);
    return json_from(s, "{'p': [%s], 'q': [%s], 'hamiltonian': '%s', 'initial': {%s}}", p.bytes,
                     q.bytes, H.bytes, start.bytes);
}

TEST(equations, the_code_grows_in_proportion_to_the_expression)
{
    double growth[2];
    for (int i = 0; i < 2; i++) {
        const text content = bodies(s, 20 << i);
        const equations e = equations_parse(s, "bodies.json", content);
        growth[i] = (double)generate_plugin(s, &e, FOR_THIS_RUN).length / (double)content.length;
    }
    EXPECT_NEAR(growth[1] / growth[0], 1, 0.2);
    write_text(s, "bodies.json", bodies(s, 20).bytes);
    EXPECT_NEAR(number_at(s, glint_json(s, "run bodies.json --until 0.1 --steps 100"),
                          "invariants/H/max_error"),
                0, 1e-9);
}

TEST(equations, a_long_chain_gets_a_sparse_jacobian)
{
    text list = text_new(s), start = text_new(s);
    for (int i = 0; i < 100; i++) {
        text_add(&list, "'u%d': '1e4*(u%d - 2*u%d + u%d)',", i, (i + 99) % 100, i, (i + 1) % 100);
        text_add(&start, "'cos(pi*%d/50)',", i);
    }
    write_json(s, "heat.json",
               text_of(s, "{'equations': {%s}, 'initial': [%s]}", list.bytes, start.bytes));
    EXPECT_HAS(succeeds(s, "glint build heat.json --emit-c"), "GLINT_SPARSE");
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run heat.json -m radau5 --until 0.05 --steps 50"), "y/0"),
        exp(-2e3 * pow(sin(M_PI / 100), 2)), 1e-9);
}

TEST(equations, a_file_names_its_method_and_tolerance)
{
    static const char *const cases[][2] = {{"rk4", "rk4"},
                                           {"mine.json", "sub/mine.json"},
                                           {"../m/a", "sub/../m/a"},
                                           {"/m/a.json", "/m/a.json"},
                                           {"\\');exit(1);", "\");exit(1);"}};
    succeeds(s, "mkdir sub");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_json(s, "sub/a.json",
                   text_of(s, "{'equations': {'y': '-y'}, 'tolerance': '10^-9', 'method': '%s'}",
                           cases[i][0]));
        const problem *p = problem_load(s, "sub/a.json");
        EXPECT(!strcmp(p->table.method, cases[i][1]), "%s", p->table.method);
        EXPECT(p->table.tolerance == 1e-9);
    }
    write_json(s, "a.json", "{'equations': {'y': '-y'}, 'tolerance': 0}");
    fails(s, 2, "\"tolerance\" must be between 0 and 1", "glint build a.json");
}
