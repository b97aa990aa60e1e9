#include "support/orbits.h"
#include "support/shell.h"

static splitting_analysis analysis_of(scope *s, const char *json)
{
    const method_file file = method_from(s, json);
    return analyse_splitting(s, &file.splitting);
}

TEST(splitting_analysis, published_methods_have_their_orders)
{
    static const struct {
        const char *json;
        int order, general_order;
        verdict symmetric;
    } cases[] = {{"{'drift': [1], 'kick': [1]}", 1, 1, FAILS},
                 {"{'drift': [0, 1], 'kick': [0.5, 0.5]}", 2, 2, HOLDS},
                 {"{'drift': ['7/24', '3/4', '-1/24'], 'kick': ['2/3', '-2/3', 1]}", 3, 3, FAILS},
                 {"{'composition': [1], 'of': 'blanes-moan4'}", 4, 4, HOLDS},
                 {"{'composition': [1], 'of': 'blanes-moan6'}", 6, 4, HOLDS},
                 {"{'composition': [1], 'of': 'sofroniou-spaletta10'}", 10, 10, HOLDS},
                 {"{'drift': [0.5, 0.6], 'kick': [1, 0]}", 0, 0, FAILS}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].json);
        const splitting_analysis a = analysis_of(s, cases[i].json);
        EXPECT(a.quadratic.order == cases[i].order && a.general.order == cases[i].general_order);
        EXPECT(a.symmetric.verdict == cases[i].symmetric);
    }
}

TEST(splitting_analysis, each_triple_jump_gains_two_orders)
{
    write_json(s, "2.json", "{'drift': [0, 1], 'kick': [0.5, 0.5]}");
    for (int order = 4; order <= 10; order += 2) {
        const char *root = text_of(s, "2^(1/%d)", order - 1);
        const char *json =
            text_of(s, "{'composition': ['1/(2-%s)', '-%s/(2-%s)', '1/(2-%s)'], 'of': './%d.json'}",
                    root, root, root, root, order - 2);
        write_json(s, text_of(s, "%d.json", order), json);
        const splitting_analysis a = analysis_of(s, json);
        EXPECT(a.quadratic.order == order && a.general.order == order, "%d", order);
    }
}

TEST(splitting_analysis, a_slip_in_a_weight_shows)
{
    const method_file file = method_file_read(s, "sofroniou-spaletta10");
    real *kicks = file.splitting.kicks.entries;
    /* The inner weights are nearly the middle one, so that a trade with it hardly matters. */
    for (size_t i = 0; i < 14; i++) {
        const real kept[] = {kicks[i], kicks[34 - i], kicks[17]};
        kicks[i] = kicks[34 - i] = real_add(kicks[i], real_of(1e-6));
        kicks[17] = real_sub(kicks[17], real_of(2e-6));
        EXPECT(splitting_quadratic_order(s, &file.splitting, 10).order < 10, "%zu", i);
        kicks[i] = kept[0];
        kicks[34 - i] = kept[1];
        kicks[17] = kept[2];
    }
}

TEST(splitting_analysis, n_verlet_steps_are_stable_to_2n)
{
    EXPECT_NEAR(analysis_of(s, "{'composition': [1], 'of': 'verlet'}").stable_interval, 2, 1e-9);
    EXPECT_NEAR(
        analysis_of(s, "{'composition': ['1/3', '1/3', '1/3'], 'of': 'verlet'}").stable_interval, 6,
        1e-9);
}

TEST(splitting_analysis, the_command_checks_claims)
{
    const cJSON *found = glint_json(s, "analyze blanes-moan6");
    EXPECT(number_at(s, found, "order") == 6 && number_at(s, found, "general_order") == 4);
    write_json(s, "m.json", "{'drift': [1], 'kick': [1], 'order': 2, 'symmetric': true}");
    fails(s, 1, "claims order 2, but the method has order 1", "glint analyze m.json");
    fails(s, 1, "is symmetric, but it is not", "glint analyze m.json");
    EXPECT_HAS(shell(s, "glint run kepler -m m.json --steps 1").err, "claims order 2");
    succeeds(s, "glint analyze verlet --complete v.json && glint run kepler -m v.json --steps 1");
}

TEST(splitting_analysis, rounded_moves_are_judged_by_their_digits)
{
    static const char *const yoshida[] = {
        "{'drift': [0.675604, -0.175604, -0.175604, 0.675604], 'kick': [1.35121, -1.70241, "
        "1.35121, 0]}",
        "{'composition': [1.35121, -1.70241, 1.35121], 'of': 'verlet'}"};
    for (size_t i = 0; i < COUNT_OF(yoshida); i++) {
        splitting m = method_from(s, yoshida[i]).splitting;
        const splitting_analysis a = analyse_splitting(s, &m);
        EXPECT(a.consistent.verdict == HOLDS && a.rounding.given == 6);
        EXPECT(a.quadratic.order == 4 && a.general.order == 4 && !a.quadratic.undecided);
        m.digits.stated = 10;
        EXPECT(analyse_splitting(s, &m).consistent.verdict == FAILS);
    }
    const splitting slip =
        method_from(s, "{'composition': [1.35221, -1.70442, 1.35221], 'of': 'verlet'}").splitting;
    EXPECT(analyse_splitting(s, &slip).quadratic.order == 2);
}
