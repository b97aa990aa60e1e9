#include "support/shell.h"

/* q = cos t. */
static void write_oscillator(scope *s)
{
    write_json(
        s, "spring.json",
        "{'equations': {'q': 'p', 'p': '-q'}, 'initial': [1, 0], 'step': 0.01, 'until': 10}");
}

static const char *rows_without_warning(scope *s, const char *arguments)
{
    silently(s, "glint run %s -o rows.csv", arguments);
    return read_text(s, "rows.csv");
}

/* The rows must be the times at which cos t = level, in the order of a run from 0 to `until`. */
static void expect_level(scope *s, const char *csv, double level, double until, double tolerance)
{
    size_t count = 0;
    for (;; count++) {
        const size_t turns = (count + 1) / 2;
        const double t = 2 * M_PI * (double)turns + (count % 2 ? -1 : 1) * acos(level);
        if (t > fabs(until))
            break;
        if (count < count_rows(csv))
            EXPECT_NEAR(cell(s, csv, count, "t"), copysign(t, until), tolerance);
    }
    EXPECT(count_rows(csv) == count);
}

TEST(crossings, are_found_beside_poles_and_where_the_function_ends)
{
    write_oscillator(s);
    const struct {
        const char *section;
        double level;
    } cases[] = {{"sqrt(q)=0.1", 0.01},    {"sqrt(q)=0.001", 1e-6},
                 {"log(q)=-3", exp(-3)},   {"1/q=1e5", 1e-5},
                 {"cbrt(q-0.3)", 0.3},     {"(q-0.3)^3", 0.3},
                 {"tanh(1e12*q)=0.5", 0},  {"sqrt(q-0.99999)=0.001", 0.999991},
                 {"q=-0.99999", -0.99999}, {"asin(2*q)=1.57", sin(1.57) / 2}};
    static const char *const methods[] = {"G6245 --step 0.01", "gauss16 --step 0.7"};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (size_t m = 0; m < COUNT_OF(methods); m++)
            for (int until = -10; until <= 10; until += 20) {
                in_case("%s, %s, %d", cases[i].section, methods[m], until);
                expect_level(s,
                             rows_without_warning(
                                 s, text_of(s, "spring.json -m %s --until %d --section '%s'",
                                            methods[m], until, cases[i].section)),
                             cases[i].level, until, 1e-8);
            }
}

/* |cos t| is 1e-6 just before and just after each odd multiple of pi/2. */
TEST(crossings, are_found_on_both_sides_of_a_corner)
{
    write_oscillator(s);
    static const char *const methods[] = {"gauss8 --step 0.1", "blanes-moan6 --step 0.3",
                                          "gauss16 --tolerance 1e-12"};
    for (size_t m = 0; m < COUNT_OF(methods); m++) {
        in_case("%s", methods[m]);
        const char *csv = rows_without_warning(
            s, text_of(s, "spring.json --until 100 -m %s --section 'abs(q)=1e-6'", methods[m]));
        EXPECT(count_rows(csv) == 64, "%zu rows", count_rows(csv));
        EXPECT_NEAR(cell(s, csv, 1, "t"), acos(-1e-6), 1e-8);
    }
}

TEST(crossings, a_jump_or_a_pole_is_none)
{
    write_oscillator(s);
    static const char *const sections[] = {"sign(q)", "1/q", "q+1e-6*sign(q)", "tan(q+1)",
                                           "atan(1/q)"};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        in_case("%s", sections[i]);
        EXPECT(!count_rows(rows_without_warning(
            s, text_of(s, "spring.json --until 3 --section '%s'", sections[i]))));
    }
}

TEST(crossings, are_found_beside_a_branch_cut)
{
    const double angles[] = {3.14, 3.1415926, -3.14, 1}, e = 0.6;
    static const char *const methods[] = {"G6245 --step 0.01", "gauss16 --step 0.25"};
    for (size_t i = 0; i < COUNT_OF(angles); i++)
        for (size_t m = 0; m < COUNT_OF(methods); m++) {
            in_case("%g, %s", angles[i], methods[m]);
            const char *csv = rows_without_warning(
                s, text_of(s, "kepler -p e=0.6 -m %s --until 18 --section 'atan2(q2,q1)=%.9g'",
                           methods[m], angles[i]));
            const double anomaly = 2 * atan(sqrt((1 - e) / (1 + e)) * tan(angles[i] / 2)),
                         first = fmod(anomaly - e * sin(anomaly) + 2 * M_PI, 2 * M_PI);
            EXPECT(count_rows(csv) == 3);
            for (size_t k = 0; k < count_rows(csv); k++)
                EXPECT_NEAR(cell(s, csv, k, "t"), first + 2 * M_PI * (double)k, 1e-6);
        }
}

TEST(crossings, one_step_may_hold_several)
{
    write_json(s, "cubic.json", "{'equations': {'y': '3*t^2+12*t-4'}, 'initial': [-120]}");
    const char *csv =
        succeeds(s, "glint run cubic.json -m rk4 --from -8 --until 4 --steps 1 --section y -o -");
    EXPECT(count_rows(csv) == 3);
    for (size_t i = 0; i < count_rows(csv); i++)
        EXPECT_NEAR(cell(s, csv, i, "t"), 4 * (double)i - 6, 1e-13);
    write_oscillator(s);
    EXPECT(count_rows(succeeds(
               s, "glint run spring.json -m gauss16 --step 1 --section 'sin(6*pi*t+1)' -o -")) ==
           60);
}

TEST(crossings, none_is_lost_at_any_step_or_level)
{
    write_oscillator(s);
    for (int i = 1; i <= 40; i++) {
        const double step = 0.16 * i, level = 0.999 * sin(2.4 * i);
        in_case("step %g, level %g", step, level);
        expect_level(s,
                     succeeds(s,
                              "glint run spring.json -m gauss16 --solver newton --step %.17g "
                              "--until 100 --section q=%.17g -o -",
                              step, level),
                     level, 100, 1e-3);
    }
}

TEST(crossings, what_cannot_be_decided_is_doubted)
{
    write_oscillator(s);
    static const char *const cases[][2] = {{"sqrt(q)", "stops being defined"},
                                           {"atan2(p,q)=pi", "where it jumps"},
                                           {"q^2+p^2=1", "zero but for rounding"},
                                           {"sin(1e7*q)", "too fast"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i][0]);
        const char *line =
            text_of(s, "glint run spring.json -m gauss16 --section '%s'", cases[i][0]);
        EXPECT_HAS(shell(s, line).err, cases[i][1]);
    }
}

TEST(crossings, a_zero_on_a_branch_cut_is_never_one)
{
    EXPECT(
        !count_rows(succeeds(s, "glint run kepler --until 2000 --section 'atan2(q2,q1)=pi' -o -")));
}

TEST(crossings, an_early_one_does_not_depend_on_other_units)
{
    write_json(s, "heavy.json", "{'equations': {'y': 1, 'M': 0}, 'initial': [0, 2e30]}");
    EXPECT(count_rows(
               succeeds(s, "glint run heavy.json --step 1 --until 2 --section y=1e-10 -o -")) == 1);
}

TEST(crossings, a_resumed_run_and_an_ensemble_find_the_same)
{
    write_oscillator(s);
    succeeds(s, "glint run spring.json --section 'sqrt(q)=0.1' --until 1.56 -o rows.csv "
                "--checkpoint c && glint resume c --until 10");
    expect_level(s, read_text(s, "rows.csv"), 0.01, 10, 1e-7);
    expect_level(
        s, succeeds(s, "glint ensemble spring.json --sweep q=1:1:1 --section 'sqrt(q)=0.1' -o -"),
        0.01, 10, 1e-7);
}
