#include "support/shell.h"

TEST(multistep, a_run_follows_the_formula)
{
    /* The trapezoidal rule, on p' = -q / |q|^3. */
    write_json(s, "m.json", "{'alpha': [-2, 2], 'beta': [1, 1]}");
    double change = 0, mean_force = 0;
    for (int n = 0; n < 2; n++) {
        const char *rows =
            succeeds(s, "glint run kepler -m m.json --step 0.01 --until 0.1%d -o -", n);
        const size_t last = count_rows(rows) - 1;
        const double q1 = cell(s, rows, last, "q1"), q2 = cell(s, rows, last, "q2");
        change = cell(s, rows, last, "p1") - change;
        mean_force -= q1 / pow(hypot(q1, q2), 3) / 2;
    }
    EXPECT_NEAR(change, 0.01 * mean_force, 1e-13);
}

TEST(multistep, bad_rows_are_refused)
{
    static const char *const cases[][2] = {
        {"{'alpha': [-1, 1], 'beta': [1]}", "one length"},
        {"{'alpha': [1], 'beta': [1]}", "from 2 entries"},
        {"{'alpha': [-1, 1, 0], 'beta': [1, 0, 0]}", "must not be 0"},
        {"{'alpha': [-1, 1]}", "beta"},
        {"{'alpha': [-1, 1], 'beta': [1, 0], 'b': [1]}", "cannot stand beside"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_json(s, "m.json", cases[i][0]);
        fails(s, 2, cases[i][1], "glint analyze m.json");
    }
}
