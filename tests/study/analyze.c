#include "support/shell.h"

TEST(analyze, reports_the_same_findings_as_text_and_as_json)
{
    const cJSON *report = glint_json(s, "analyze 4124B --series");
    static const struct {
        const char *path;
        double value;
    } wanted[] = {{"consistent", 1},
                  {"u/0", 1},
                  {"w/1", 0},
                  {"v/1", 0.5},
                  {"zero_stable", 1},
                  {"implicit_stages", 4},
                  {"stage_order", 1},
                  {"order", 4},
                  {"attainable_order", 4},
                  {"symmetric", 1},
                  {"L/1/1", -1},
                  {"P/0/3", 1},
                  {"g_symplectic", 1},
                  {"G/1/1", -1.0 / 3},
                  {"parasitism_free", 1},
                  {"growth_parameters/0/re", 0},
                  {"series/inputs/[t^2]/1", -19.0 / 144}};
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        EXPECT(number_at(s, report, wanted[i].path) == wanted[i].value, "%s", wanted[i].path);
    EXPECT_NEAR(number_at(s, report, "imaginary_interval"), 2.42, 0.005);
    const char *words = silently(s, "glint analyse 4124B --series");
    EXPECT_HAS(words, "G = diag(1, -1/3)");
    EXPECT_HAS(words, "-19/144");
    EXPECT_HAS(silently(s, "glint analyze gauss4"), "1 + 1/2 z + 1/12 z^2");
    EXPECT_HAS(silently(s, "glint analyze G6245"), "0, at the eigenvalue -i");
}

TEST(analyze, a_false_claim_fails_and_a_modest_one_does_not)
{
    static const char *const cases[][2] = {
        {"'order': 3", "claims order 3, but the method has order 2"},
        {"'stage_order': 2", "stage order 1"},
        {"'symmetric': false", "is not symmetric, but it is"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_json(s, "m.json", text_of(s, "{'composition': [1], %s}", cases[i][0]));
        fails(s, 1, cases[i][1], "glint analyze m.json");
    }
    write_json(s, "m.json", "{'composition': [1], 'order': 1}");
    silently(s, "glint analyze m.json");
    write_json(s, "m.json", "{'composition': [2], 'order': 1}");
    fails(s, 1, "not consistent", "glint analyze m.json --series");
    const cJSON *report = parsed(s, shell(s, "glint analyze m.json --json").out);
    EXPECT(number_at(s, report, "consistent") == 0 && !item_at(s, report, "order") &&
           number_at(s, report, "symmetric") == 1);
}

TEST(analyze, complete_adds_a_start_and_finish_and_loses_nothing)
{
    succeeds(s,
             "glint new m --method && sed -i 's|]]$|]], // mine|' m.json && glint analyze m.json "
             "--complete whole.json && glint analyze --complete m.json && cmp m.json whole.json");
    EXPECT_HAS(read_text(s, "m.json"), "// mine");
    const cJSON *report = glint_json(s, "analyze m.json");
    EXPECT(number_at(s, report, "order") == 4 && number_at(s, report, "start_derived") == 0 &&
           number_at(s, report, "finish_derived") == 0 &&
           number_at(s, report, "start_symmetric") == 1);
    fails(s, 2, "holds something else", "glint analyze --complete m.json leapfrog");
    succeeds(s, "glint analyze m.json --complete - | cmp - m.json");
    write_json(s, "m.json", "{'A': [[0]], 'U': [[1, 0]], 'B': [[1], [0]], 'V': [[1, 0], [0, 1]]}");
    fails(s, 1, "multiple eigenvalue", "glint analyze --complete m.json");
}
