#include "support/shell.h"

static void write_decay(scope *s, const char *path, const char *defaults)
{
    write_plugin(s, path,
                 text_of(s,
                         RHS("f[0] = -y[0]") "GLINT_PROBLEM(.dim = 1, .rhs = rhs, .until = 1, %s);",
                         defaults));
}

TEST(stepping, options_come_before_the_problems_defaults)
{
    write_decay(s, "bare.c", "");
    write_decay(s, "own.c", ".step = 0.25, .method = \"gauss4\", .tolerance = 1e-7");
    write_decay(s, "fixed.c", ".step = 0.25, .method = \"4123A\"");
    static const struct {
        const char *line, *method;
        double step, tolerance; /* 0 for none */
    } cases[] = {{"bare.c --tolerance 1e-5", "gauss16", 0, 1e-5},
                 {"bare.c --steps 8", "4124D", 0.125, 0},
                 {"bare.c --step 0.1", "4124D", 0.1, 0},
                 {"own.c", "gauss4", 0, 1e-7},
                 {"own.c -m rk4 --tolerance 1e-4", "rk4", 0, 1e-4},
                 {"own.c --step 0.1", "gauss4", 0.1, 0},
                 {"own.c --steps 3", "gauss4", 0.25, 0},
                 {"fixed.c", "4123A", 0.25, 0},
                 {"fixed.c --tolerance 1e-5", "gauss16", 0, 1e-5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i].line);
        const cJSON *run = glint_json(s, "run %s --y0 1", cases[i].line);
        EXPECT_HAS(string_at(s, run, "method"), cases[i].method);
        EXPECT(fmax(number_at(s, run, "step"), 0) == cases[i].step);
        EXPECT(fmax(number_at(s, run, "tolerance"), 0) == cases[i].tolerance);
    }
    EXPECT_NEAR(number_at(s, glint_json(s, "run bare.c --y0 1"), "y/0"), exp(-1), 1e-15);
    fails(s, 2, "--clock", "glint run bare.c --y0 1 -m 4124D");
}

TEST(stepping, what_is_contradictory_or_absurd_is_refused)
{
    static const char *const cases[][2] = {
        {"--tolerance 1e-6 --step 0.1", "--step"},
        {"--tolerance 1e-6 --steps 10", "--steps"},
        {"--tolerance 0", "between 0 and 1"},
        {"--tolerance -1e-6", "between 0 and 1"},
        {"--tolerance 1", "between 0 and 1"},
        {"--tolerance 1e-6 -m 4124D", "--clock"},
        {"--max-step 0.1", "add --tolerance"},
        {"--max-step 0.1 --step 0.1", "has a fixed step"},
        {"--tolerance 1e-6 --max-step 0", "must be positive"},
        {"--tolerance 1e-6 --max-step 1e-30", "too small"},
        {"--tolerance 1e-6 --until 1 --at 2", "outside the span"},
        {"--tolerance 1e-6 --until 0 --lyapunov", "needs a span"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        fails(s, 2, cases[i][1], "glint run kepler %s", cases[i][0]);
}
