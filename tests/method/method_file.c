#include "support/orbits.h"

static void load(scope *s, const char *json)
{
    const method_file file = method_from(s, json);
    method_prepare(s, &file, false);
}

TEST(method_file, every_form_gives_the_same_tableau)
{
    static const char *const forms[] = {
        "{'composition': ['1/4', 0.75]}",
        "{'A': [['1/8', 0], ['1/4', '3/8']], 'b': ['1/4', '3/4'], 'c': ['1/8', '5/8']}",
        "{'A': [['1/8'], ['1/4', '3/8']], 'b': [['1/4', '3/4']]}",
        "{'A': [[0.125], [0.25, 0.375]], 'U': [1, 1], 'B': [0.25, 0.75], 'V': 1, 'format': 1}",
        "{'A': [[0.125, 0], [0.25, 0.375]], 'U': [[1], [1]], 'B': [[0.25, 0.75]], 'V': [[1]], "
        "'start': {'V': [[1]]}, 'finish': {'A': [], 'U': [], 'B': [[]], 'V': [[1]]}}"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        in_case("%s", forms[i]);
        const method_file file = method_from(s, forms[i]);
        EXPECT(!strcmp(method_prepare(s, &file, false)->name, "test"));
        EXPECT_NEAR(largest_difference(matrix_rounded(s, file.glm.step.A),
                                       (const double[]){0.125, 0, 0.25, 0.375}, 4),
                    0, 0);
        EXPECT_NEAR(
            largest_difference(matrix_rounded(s, file.glm.step.B), (const double[]){0.25, 0.75}, 2),
            0, 0);
    }
    EXPECT(!*take_warnings());
    EXPECT_NEAR(
        real_to_double(AT(method_from(s, "{'A': [[1], [2, 3]], 'b': [0, 0, 1]}").glm.step.A, 2, 1)),
        3, 0);
}

TEST(method_file, a_fault_names_the_file_and_the_entry)
{
    static const char *const cases[][2] = {
        {"{'A': [[0,0,0], [1,0,0], [0,'1/',0]], 'b': [0,0,1]}", "test.json: A[2][1]"},
        {"{'A': [[null]], 'b': [1]}", "A[0][0]"},
        {"{'A': [[true]], 'b': [1]}", "A[0][0]"},
        {"{'A': [[1e999]], 'b': [1]}", "A[0][0]"},
        {"{'A': [[0]], 'b': ['0,5']}", "b[0]: at position 2: a decimal comma"},
        {"{'A': [[0,0], [1]], 'b': [0,1]}", "A[1] has 1 entries"},
        {"{'A': [[0], [1,0], [1]], 'b': [0,0,1]}", "A[2] has 1 entries"},
        {"{'A': [[0,0]], 'b': [0,0,1]}", "A has 1 rows"},
        {"{'b': [1]}", "\"A\" is missing"},
        {"{'A': [[0]]}", "a method needs"},
        {"{'A': [[0]], 'b': [1], 'B': [1]}", "one form"},
        {"{'A': [[0]], 'b': [1], 'c': [0,1]}", "c has 2"},
        {"{'composition': []}", "no stages"},
        {"{'composition': [1], 'format': 2}", "format"},
        {"{'composition': [1], 'order': 'high'}", "order"},
        {"{'composition': [1], 'symmetric': 1}", "true or false"},
        {"{'composition': [1], 'name': []}", "name"},
        {"{'composition': [1e20]}", "limit"},
        {"{'composition': [0.9]}", "not consistent"},
        {"{'composition': [1], 'start': {'C': 1, 'A': [[0]], 'b': [1]}}", "2 values"},
        {"{'composition': [1], 'start': []}", "start"},
        {"{'A': [[0]], 'U': [[1,0,0]], 'B': [[2],[0]], 'V': [[0,1],[1,0]]}", "U[0] has 3"},
        {"{'A': [[0]], 'U': [[1,0]], 'B': [[1],[0]], 'V': [[1,0],[0,1]]}",
         "give \"start\" and \"finish\""},
        {"{'A': [[0]], 'U': [[1,0]], 'B': [[2],[0]], 'V': [[0,1],[1,0]], 'start': {'V': "
         "[[1],[2]]}}",
         "not consistent"},
        {"{'explicit': {}, 'implicit': {}}", "additive"},
        {"{'tag': 'expRK'}", "exponential"},
        {"{'equations': {}}", "a problem, not a method"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, load, cases[i][0]), cases[i][1]);
}

TEST(method_file, what_is_suspect_is_a_warning)
{
    static const char *const cases[][2] = {
        {"{'A': [[], [1]], 'b': [0.5, 0.5], 'c': [0, 0.5]}",
         "c[1] is 1/2, but A[1] (row 2) sums to 1"},
        {"{'composition': [1], 'ordre': 2}", "did you mean 'order'"},
        {"{'order': 4, 'A': [[], [0.5], [0, 0.5], [0, 0, 1.1]], 'b': ['1/6', '1/3', '1/3', '1/6']}",
         "claims order 4, but the method has order 1: the condition for the tree [t] fails"},
        {"{'A': [[0]], 'U': [[1,0]], 'B': [[-1],[0]], 'V': [[3,-2],[1,0]]}", "not zero-stable"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        load(s, cases[i][0]);
        EXPECT_HAS(take_warnings(), cases[i][1]);
    }
}

TEST(method_file, traits_come_from_the_coefficients_and_not_from_claims)
{
    static const struct {
        const char *method;
        method_traits traits;
    } cases[] = {{"gauss16", {16, true}},
                 {"radau13", {13, false}},
                 {"rk4", {4, false}},
                 {"suzuki", {4, true}},
                 {"verlet", {2, true}},
                 {"blanes-moan6", {6, true}},
                 {"{\"A\": [[0]], \"b\": [1]}", {1, false}},
                 {"{\"A\": [[0.5]], \"b\": [1], \"order\": 1}", {2, true}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].method);
        const method_traits found = method_find_traits(s, method_load(s, cases[i].method, false));
        EXPECT(found.order == cases[i].traits.order, "%d", found.order);
        EXPECT(found.symmetric == cases[i].traits.symmetric);
    }
}
