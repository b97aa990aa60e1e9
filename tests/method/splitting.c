#include "base/random.h"
#include "support/orbits.h"

static const method *method_of(scope *s, const char *json)
{
    const method_file file = method_from(s, json);
    return method_prepare(s, &file, false);
}

static void load(scope *s, const char *json)
{
    method_of(s, json);
}

TEST(splitting_file, moves_that_meet_are_merged)
{
    const scheme c =
        method_of(s, "{'drift': [0.25, 0.25, 0, 3, -3, 0.5], 'kick': [0, 0.5, 0.25, 0, 0.25, 0]}")
            ->step;
    EXPECT(c.kick_count == 1 && c.kicks[0] == 1 && c.drifts[0] == 0.5 && c.drifts[1] == 0.5);
}

static void expect_symmetric_sum_of_one(const double *list, size_t count)
{
    long double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += list[i];
        EXPECT(list[i] == list[count - 1 - i]);
    }
    EXPECT(sum == 1);
}

TEST(splitting_file, rounding_keeps_the_sums_and_the_symmetry)
{
    uint64_t seed = 3;
    for (int round = 0; round < 100; round++) {
        const double a = 3 * random_signed(&seed), b = random_signed(&seed);
        const scheme c =
            method_of(s,
                      text_of(s, "{'composition': [%.12f, %.12f, %.12f, %.12f, %.12f], 'of': '%s'}",
                              a, b, 1 - 2 * (a + b), b, a, round % 2 ? "verlet" : "blanes-moan4"))
                ->step;
        expect_symmetric_sum_of_one(c.drifts, c.kick_count + 1);
        expect_symmetric_sum_of_one(c.kicks, c.kick_count);
    }
}

TEST(splitting_file, faults_are_named)
{
    static const char *const cases[][2] = {
        {"{'drift': [1]}", "\"kick\" is missing"},
        {"{'drift': [0.5, 0.5], 'kick': [1]}", "one length"},
        {"{'drift': [1], 'kick': [0.9]}", "the kicks sum to 9/10"},
        {"{'drift': [1], 'kick': [0]}", "the kicks sum to 0"},
        {"{'drift': [1], 'kick': [1], 'b': [1]}", "cannot stand beside"},
        {"{'drift': [1], 'kick': [1], 'start': {}}", "takes no"},
        {"{'drift': [1e20], 'kick': [1]}", "limit"},
        {"{'of': 'verlet'}", "\"composition\" is missing"},
        {"{'composition': [1], 'of': 'verlett'}", "verlet"},
        {"{'composition': [1], 'of': './loop.json'}", "nest"}};
    write_json(s, "loop.json", "{'composition': [1], 'of': './loop.json'}");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, load, cases[i][0]), cases[i][1]);
}
