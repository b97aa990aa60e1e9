#include "support/shell.h"

#include <math.h>

TEST(optimum, the_best_of_the_family_with_l_the_identity_is_4124d)
{
    const cJSON *found = glint_json(s, "optimize 4124:x=0.2 --starts 1 -o best.json");
    EXPECT(number_at(s, found, "parameters/x") == 0);
    const cJSON *report = glint_json(s, "analyze best.json");
    EXPECT(!strcmp(string_at(s, report, "method"), "best"));
    EXPECT_NEAR(number_at(s, report, "error_norm"), 0.009635, 1e-6);
    EXPECT_HAS(read_text(s, "best.json"), "// there is no member");
    EXPECT(number_at(s, glint_json(s, "optimize 4124 --bounds x=1/7:1 --starts 2"),
                     "parameters/x") == 1.0 / 7);
}

/* Ralston's method. What is left is the error 1/6 at the tall tree. */
TEST(optimum, the_claims_are_constraints)
{
    write_json(
        s, "rk2.json",
        "{'order': 2, 'parameters': {'a': 1, 'v': 1, 'w': 1}, 'A': [[], ['a']], 'b': ['v', 'w']}");
    const cJSON *found = glint_json(s, "optimize rk2.json --starts 3");
    EXPECT(number_at(s, found, "parameters/a") == 2.0 / 3 &&
           number_at(s, found, "parameters/w") == 0.75);
    EXPECT_NEAR(number_at(s, found, "error_norm"), 1.0 / 6, 1e-15);
    EXPECT(number_at(s, glint_json(s, "optimize rk2.json --bounds a=1/2"), "parameters/w") == 1);
    fails(s, 1, "left unmet", "glint optimize rk2.json --bounds a=0 --starts 2 -o none.json");
    succeeds(s, "test ! -e none.json");
}

/* Of two stages and order 4, there is only Gauss's method. */
TEST(optimum, goes_on_to_a_higher_order_and_polishes_to_30_digits)
{
    write_json(
        s, "two.json",
        "{'order': 2, 'symmetric': true, 'g_symplectic': true, 'parameters': {'p': 0.3, 'q': "
        "0, 'r': 0.5, 's': 0.2, 'w': 0.4}, 'A': [['p', 'q'], ['r', 's']], 'b': ['w', '1 - w']}");
    silently(s, "glint optimize two.json --starts 1 -o best.json");
    const cJSON *report = glint_json(s, "analyze best.json");
    EXPECT(number_at(s, report, "order") == 4);
    EXPECT_NEAR(fabs(number_at(s, report, "parameters/q") - 0.25), sqrt(3) / 6, 1e-15);
    for (const char *const *key = (const char *const[]){"order", "symmetric", "g_symplectic", NULL};
         *key; key++)
        EXPECT(number_at(s, report, text_of(s, "residuals/%s", *key)) < 1e-30, "%s", *key);
}

/* Among explicit two-step methods of order 2, with the roots 1 and -a, the error constant is
 * (5 - a) / (12 (1 + a)). It falls until a root leaves the unit circle, at the leapfrog method. */
TEST(optimum, stays_zero_stable)
{
    write_json(
        s, "two.json",
        "{'order': 2, 'parameters': {'a': 0.1, 'p': 1.5, 'q': -0.5}, 'A': 0, 'U': [1, 0, 0], "
        "'B': ['p', 0, 1], 'V': [['1 - a', 'a', 'q'], [1, 0, 0], [0, 0, 0]]}");
    EXPECT_NEAR(number_at(s, glint_json(s, "optimize two.json --starts 1"), "parameters/a"), 1,
                1e-3);
}

TEST(optimum, refuses_before_it_searches)
{
    write_json(s, "theta.json", "{'parameters': {'t': 0}, 'A': 't', 'b': 1}");
    fails(s, 2, "no \"parameters\"", "glint optimize 4124D");
    fails(s, 2, "already uses", "glint optimize theta.json -o ./theta.json");
    fails(s, 2, "must end with .json", "glint optimize theta.json -o best.csv");
    fails(s, 2, "above TO", "glint optimize theta.json --bounds t=1:0");
    fails(s, 2, "not a parameter", "glint optimize theta.json --bounds x=0:1");
}
