#include "run/span.h"

#include "base/random.h"
#include "support/shell.h"

TEST(span, a_whole_number_of_decimal_steps_is_on_the_grid)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        const double unit = pow(10, trial % 7), step = (double)(1 + random_bits(&seed) % 99);
        const double from = trial % 2 ? 0 : (double)(random_bits(&seed) % 1000),
                     steps = (double)(random_bits(&seed) % 10000000);
        const span grid = span_until(s, from / unit, step / unit,
                                     (from + (trial % 3 ? steps : -steps) * step) / unit);
        EXPECT((double)grid.steps == steps && !grid.off_grid, "%d", trial);
    }
}

TEST(span, the_run_ends_exactly_where_it_was_asked_to)
{
    static const struct {
        const char *options;
        double steps, end;
    } cases[] = {{"--until 1 --step 0.1", 10, 1},           {"--until 0.3 --step 0.1", 3, 0.3},
                 {"--until 0.07 --step 0.01", 7, 0.07},     {"--until 0 --step 0.1", 0, 0},
                 {"--until 0.1 --step 0.1", 1, 0.1},        {"--until 0.03 --step 0.1", 0, 0.03},
                 {"--until -4 --step 0.01", 400, -4},       {"--steps 5 --step -0.1", 5, -0.5},
                 {"--until 1.05 --step -0.1", 10, 1.05},    {"--until pi --steps 100", 100, M_PI},
                 {"--until 1 --steps 10 --step 0.1", 10, 1}};
    write_json(s, "circle.json", "{'equations': {'c': '-s', 's': 'c'}, 'initial': [1, 0]}");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const cJSON *run =
            glint_json(s, "run circle.json -m G6245 %s -o rows.csv", cases[i].options);
        const char *csv = read_text(s, "rows.csv");
        EXPECT_NEAR(number_at(s, run, "steps"), cases[i].steps, 0);
        EXPECT_NEAR(number_at(s, run, "y/1"), sin(cases[i].end), 1e-8);
        EXPECT_NEAR(cell(s, csv, count_rows(csv) - 1, "t"), cases[i].end, 0);
        EXPECT_NEAR(cell(s, csv, count_rows(csv) - 1, "s"), number_at(s, run, "y/1"), 0);
    }
    write_json(s, "euler.json", "{'A': [[0]], 'b': [1]}");
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run circle.json -m euler.json --y0 0,0 --step 0.1 --steps 1e7"),
                  "t"),
        1e6, 0);
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run circle.json --from 2 --until 3 --step 0.01"), "y/1"),
        sin(1), 1e-9);
}
