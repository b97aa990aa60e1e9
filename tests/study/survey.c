#include "support/shell.h"

#include <math.h>

TEST(survey, tabulates_the_members_and_marks_a_pole)
{
    const char *words =
        silently(s, "glint analyze 4124 --sweep x=-1/4:1/4:7 -o t.csv --plot t.svg");
    EXPECT_HAS(words, "In every member");
    const char *csv = read_text(s, "t.csv");
    EXPECT(count_rows(csv) == 7);
    EXPECT_NEAR(cell(s, csv, 0, "error_norm"), 0.01765, 1e-5);
    EXPECT_NEAR(cell(s, csv, 3, "error_norm"), 0.009635, 1e-6);
    EXPECT(cell(s, csv, 0, "implicit_stages") == 1 && cell(s, csv, 3, "implicit_stages") == 2);
    EXPECT(cell(s, csv, 6, "x") == 0.25 && cell(s, csv, 6, "symmetric") == 1);
    EXPECT_HAS(csv, "failed: ");
    EXPECT_HAS(read_text(s, "t.svg"), "imaginary_interval");
}

TEST(survey, a_grid_shows_where_the_claims_hold)
{
    write_json(
        s, "rk2.json",
        "{'order': 2, 'parameters': {'a': 1, 'w': 0}, 'A': [[], ['a']], 'b': ['1 - w', 'w']}");
    const cJSON *report =
        glint_json(s, "analyze rk2.json --sweep a=1/2:1:2 --sweep w=1/2:1:2 --plot m.svg");
    for (int i = 0; i < 4; i++) {
        const cJSON *member = item_at(s, report, text_of(s, "members/%d", i));
        const bool second =
            number_at(s, member, "parameters/a") * number_at(s, member, "parameters/w") == 0.5;
        EXPECT(second == (i == 1 || i == 2) && number_at(s, member, "order") == 1 + second);
        EXPECT_HAS(string_at(s, member, "status"), second ? "ok" : "claims order 2");
    }
    fails(s, 2, "not a parameter", "glint analyze 4124 --sweep y=0:1:2");
    fails(s, 2, "at most", "glint analyze 4124 --sweep x=0:1:1e9");
    fails(s, 2, "--sweep", "glint analyze 4124 -o t.csv");
    fails(s, 1, "no member", "glint analyze 4124 --sweep x=1/12:1:1");
}
