#include "support/shell.h"

static void write_drift(scope *s)
{
    write_json(s, "drift.json",
               "{'equations': {'y': 'T+Orbit+Status'}, 'initial': [0], 'until': 2, "
               "'parameters': {'T': 1, 'Orbit': 0, 'Status': 0}}");
}

TEST(inputs, our_own_bookkeeping_sets_no_parameter)
{
    write_drift(s);
    write_json(s, "rows.csv", "orbit,t,y,status\n4,7,1,ok\n");
    const char *csv =
        succeeds(s, "glint ensemble drift.json -p T=3 --step 1 --initial rows.csv -o -");
    EXPECT_NEAR(cell(s, csv, 0, "y"), 7, 1e-14);
}

TEST(inputs, a_column_that_overrides_a_given_parameter_says_so)
{
    write_drift(s);
    write_json(s, "rows.csv", "t,T\n7,5\n");
    const outcome run =
        shell(s, "glint ensemble drift.json -p T=3 --step 1 --initial rows.csv -o -");
    EXPECT_NEAR(cell(s, run.out, 0, "y"), 10, 1e-14);
    EXPECT_HAS(run.err, "a column sets 'T'");
}

TEST(inputs, steps_divide_the_span_of_a_problem_without_a_step)
{
    write_drift(s);
    const char *csv = succeeds(s, "glint run drift.json --from 1 --steps 4 -o -");
    EXPECT(count_rows(csv) == 5);
    EXPECT_NEAR(cell(s, csv, 1, "t"), 1.25, 0);
    succeeds(
        s, "glint run drift.json --steps 4 -o rows.csv --checkpoint c && glint resume c --steps 6");
    EXPECT_NEAR(cell(s, read_text(s, "rows.csv"), 6, "t"), 3, 0);
}
