#include "analysis/analysis.h"
#include "base/random.h"
#include "support/orbits.h"
#include "support/shell.h"
#include "tableau/least_squares.h"

/* The families scale the second value so that the first stage takes it once. */
static tableau rescaled(scope *s, const tableau *t)
{
    const matrix scale = matrix_identity(s, 2);
    AT(scale, 1, 1) = AT(t->U, 0, 1);
    return tableau_in_basis(s, t, matrix_inverse(s, scale), scale);
}

TEST(family, the_methods_of_the_paper_are_members)
{
    static const char *const pairs[][2] = {{"4124:x=-1/4", "4124C"},
                                           {"4124", "4124D"},
                                           {"4124:x=1/4", "4124E"},
                                           {"4123", "4123A"},
                                           {"4123:b=1/3,u=1,c=1/4", "4123B"},
                                           {"4123:c=1/2:b=1/3", "4123C"},
                                           {"4123:b=1/6, u=-2", "4223A"},
                                           {"4124-odd", "4124A"},
                                           {"4124-odd:u=1/2,c1=2/3,c2=5/12", "4124B"},
                                           {"4124-symplectic", "4124B"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        in_case("%s", pairs[i][0]);
        const method_file member = method_file_read(s, pairs[i][0]),
                          printed = method_file_read(s, pairs[i][1]);
        const tableau found = member.glm.step, wanted = rescaled(s, &printed.glm.step);
        EXPECT(!strcmp(member.name, pairs[i][0]));
        EXPECT(matrix_distance(found.A, wanted.A) + matrix_distance(found.U, wanted.U) +
                   matrix_distance(found.B, wanted.B) <
               1e-33);
    }
}

TEST(family, every_member_meets_the_claims)
{
    static const char *const names[] = {"4124", "4123", "4124-odd", "4124-symplectic"};
    uint64_t seed = 17;
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++) {
        in_case("%s", names[i / 2]);
        const method_file family = method_file_read(s, names[i / 2]);
        real *values = family.parameters.values;
        for (size_t k = 0; k < family.parameters.names.count; k++)
            values[k] = real_add(values[k], real_of(random_signed(&seed) / 50));
        const method_file member = method_file_member(s, &family, values);
        const analysis *a = analyse(s, &member.glm);
        EXPECT(a->order.order == 4 && a->order.residual < 1e-30);
        EXPECT(a->symmetry.finding.verdict == HOLDS &&
               a->canonical.parasitism_free.verdict == HOLDS);
        EXPECT((a->symplecticity.finding.verdict == HOLDS) ==
               (family.claims.g_symplectic == HOLDS));
    }
}

static const char THETA[] = "{'parameters': {'theta': '1/3' /* of the step */}, 'definitions': "
                            "{'a': 'half*2', 'half': 'theta/2'}, 'A': 'a', 'b': [1]}";

TEST(family, values_are_exact_and_definitions_come_in_any_order)
{
    write_json(s, "theta.json", THETA);
    EXPECT(real_equal(*method_file_read(s, "theta.json:theta=sqrt(2)/3").glm.step.A.entries,
                      real_div(real_sqrt(real_of(2)), real_of(3))));
    silently(s, "glint analyze theta.json:theta=1/2 --complete whole.json");
    EXPECT(number_at(s, glint_json(s, "analyze whole.json"), "order") == 2);
}

TEST(family, settings_go_wherever_a_method_is_named)
{
    const cJSON *runs = glint_json(
        s, "compare pendulum --until 1 -m '4124:x=min(1/4,1),4124E,4123:b=1/3,u=1,c=1/4,gauss4'");
    EXPECT(json_count(runs) == 4);
    EXPECT(!strcmp(string_at(s, runs, "2/method"), "4123:b=1/3,u=1,c=1/4"));
    EXPECT(number_at(s, runs, "0/invariants/H/max_error") ==
           number_at(s, runs, "1/invariants/H/max_error"));
    glint_method *member = glint_method_load("4124:x=1/8", NULL);
    EXPECT(member);
    glint_method_free(member);

    succeeds(s, "mkdir d");
    write_json(s, "d/base.json",
               "{'parameters': {'a': 0}, 'drift': ['a', '1 - a'], 'kick': [1, 0]}");
    write_json(s, "d/jump.json",
               "{'parameters': {'p': 0}, 'definitions': {'g': '1/(2 - cbrt(2))'}, "
               "'composition': ['g', '1 - 2*g', 'g'], 'of': 'base:a=p/2'}");
    EXPECT(number_at(s, glint_json(s, "analyze d/jump.json:p=1"), "order") == 4);
}

TEST(family, a_file_may_have_a_colon_in_its_name)
{
    write_json(s, "theta.json", THETA);
    write_json(s, "theta.json:theta=0", "{'A': [['1/2']], 'b': [1]}");
    write_json(s, "a:b=1.json", THETA);
    EXPECT(real_size(*method_file_read(s, "./theta.json:theta=0").glm.step.A.entries) == 0.5);
    EXPECT(real_size(*method_file_read(s, "a:b=1.json").glm.step.A.entries) == 1.0 / 3);
    EXPECT(real_size(*method_file_read(s, "a:b=1.json:theta=1").glm.step.A.entries) == 1);
}

static void read_named(scope *s, const char *wanted)
{
    method_file_read(s, json_from(s, "%s", wanted).bytes);
}

TEST(family, faults_say_what_and_where)
{
    static const char *const cases[][2] = {
        {"4124:x=1/12", "4124.json:x=1/12: A[3][1]"},
        {"4124:y=1", "'y' is not a parameter; the method has x"},
        {"4124:u=1", "'u' is not a parameter"},
        {"4124:x=1,x=2", "given twice"},
        {"4124:1/4", "write NAME=VALUE"},
        {"4124:", "write NAME=VALUE"},
        {"4124D:x=0", "has no \"parameters\""},
        {"4125:x=0", "no method is named '4125'"},
        {"{'parameters': {'pi': 1}}", "cannot be a name"},
        {"{'parameters': {'a': [1]}}", "parameters: a: must be a number"},
        {"{'parameters': {'a': 1}, 'definitions': {'a': 2}}", "is a parameter already"},
        {"{'definitions': {'a': 'b', 'b': 'a + 1'}}", "in a circle"},
        {"{'parameters': {'theta': 1}, 'A': [['thetta']], 'b': 1}", "did you mean 'theta'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, read_named, cases[i][0]), cases[i][1]);
}
