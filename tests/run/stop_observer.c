#include "base/random.h"
#include "support/shell.h"

/* With e = 0 the orbit is q = (cos t, sin t). */
#define CIRCLE "kepler -p e=0 "

static const char *const STEPPINGS[] = {"-m gauss8 --step 0.03", "-m 4124D --step 0.002",
                                        "--tolerance 1e-14",
                                        "-m gauss8 --step 0.03 --clock 1+q1^2"};

static bool has_stopped(scope *s, const cJSON *summary)
{
    return cJSON_IsTrue(item_at(s, summary, "stopped"));
}

TEST(stop, an_orbit_ends_at_its_first_crossing_with_any_kind_of_step_in_either_direction)
{
    static const char *const relations[] = {"=", "<", "<="};
    uint64_t seed = 16;
    for (size_t i = 0; i < 2 * COUNT_OF(STEPPINGS); i++) {
        const double level = 0.9 * random_signed(&seed), sign = i % 2 ? -1 : 1;
        in_case("%s, q1 = %g", STEPPINGS[i / 2], level);
        const cJSON *summary = glint_json(s, "run " CIRCLE "%s --until %g --stop 'q1%s%.17g'",
                                          STEPPINGS[i / 2], 9 * sign, relations[i % 3], level);
        EXPECT(has_stopped(s, summary));
        EXPECT_NEAR(number_at(s, summary, "t"), sign * acos(level), 1e-10);
        EXPECT_NEAR(number_at(s, summary, "y/2"), level, 1e-15);
    }
}

TEST(stop, only_a_region_can_end_an_orbit_at_its_start)
{
    for (size_t i = 0; i < COUNT_OF(STEPPINGS); i++) {
        const char *line = text_of(s, "run " CIRCLE "%s --until 9 --stop", STEPPINGS[i]);
        EXPECT(count_rows(succeeds(s, "glint %s 'q1>0' -o -", line)) == 1);
        EXPECT_NEAR(number_at(s, glint_json(s, "%s q2=0", line), "t"), M_PI, 1e-10);
        EXPECT_NEAR(number_at(s, glint_json(s, "%s 'q2>0'", line), "t"), 0, 1e-15);
        EXPECT_NEAR(number_at(s, glint_json(s, "%s 'q2<0'", line), "t"), M_PI, 1e-10);
        const cJSON *never = glint_json(s, "%s 'q2>2'", line);
        EXPECT(cJSON_IsFalse(item_at(s, never, "stopped")) && number_at(s, never, "t") == 9);
    }
}

TEST(stop, a_region_is_entered_by_a_jump_and_a_graze_within_one_step_is_seen)
{
    const cJSON *summary = glint_json(s, "run " CIRCLE "--until 9 --stop 'floor(t)>1.5' --strict");
    EXPECT_NEAR(number_at(s, summary, "t"), 2, 1e-15);
    summary = glint_json(s, "run " CIRCLE "--tolerance 1e-14 --until 9 --stop 'q2>0.9999'");
    EXPECT_NEAR(number_at(s, summary, "t"), asin(0.9999), 1e-11);
}

TEST(stop, inequalities_can_be_joined)
{
    const struct {
        const char *region;
        double entry;
    } cases[] = {{"(q1<0.5)", M_PI / 3},
                 {"q1<0 && q2<=-0.5", 7 * M_PI / 6},
                 {"(q1<-0.99999) & (q2>0) | t>5", acos(-0.99999)},
                 {"((q1<0) | (q2<0)) & t>4", 4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const cJSON *summary = glint_json(
            s, "run " CIRCLE "--tolerance 1e-14 --until 9 --strict --stop '%s'", cases[i].region);
        EXPECT_NEAR(number_at(s, summary, "t"), cases[i].entry, 1e-10);
    }
    fails(s, 2, "position 8", "glint run kepler --stop 'q1<0 & z>1'");
}

TEST(stop, the_earliest_of_several_wins_and_no_row_comes_after_it)
{
    for (size_t i = 0; i < COUNT_OF(STEPPINGS); i++) {
        const char *line =
            text_of(s, "run " CIRCLE "%s --until 9 --stop t=1.0004 --stop t=1.0003", STEPPINGS[i]);
        EXPECT(number_at(s, glint_json(s, "%s", line), "stopped_by") == 2);
        EXPECT(count_rows(succeeds(s, "glint %s --at 0.5,1.0001,1.0002,1.0005,2 -o -", line)) == 3);
        EXPECT(count_rows(succeeds(s, "glint %s --section '(t-1.0002)*(t-1.0005)' -o -", line)) ==
               1);
        const char *csv = succeeds(s, "glint %s -o -", line);
        EXPECT_NEAR(cell(s, csv, count_rows(csv) - 1, "t"), 1.0003, 1e-15);
        EXPECT(cell(s, csv, count_rows(csv) - 2, "t") < 1.0003);
    }
    const cJSON *summary = glint_json(s, "run " CIRCLE "--step 0.1 --until 1.58 --stop q1=0");
    EXPECT_NEAR(number_at(s, summary, "t"), M_PI / 2, 1e-4);
}

TEST(stop, a_resume_finds_the_same_stop_and_does_not_go_past_it)
{
    for (size_t i = 0; i < COUNT_OF(STEPPINGS); i++)
        succeeds(s,
                 "o='" CIRCLE "%s --every 7 --transient 4.01 --stop q1<-0.5 --lyapunov'; "
                 "f() { \"$@\" --json | grep -v 'seconds\\|rhs_'; }; "
                 "f glint run $o --until 20 -o a.csv > a.json && "
                 "glint run $o --until 4.02 -o b.csv --checkpoint c && glint resume c --until 6 && "
                 "glint resume c --until 12 && f glint resume c --until 20 | diff - a.json && "
                 "cmp a.csv b.csv",
                 text_of(s, "%s --from -0.5", STEPPINGS[i]));
}

TEST(stop, the_estimate_is_that_of_the_event)
{
    const cJSON *summary =
        glint_json(s, "run " CIRCLE "--step 0.1 --until 1e6 --stop q1=0 --estimate");
    const double error = fabs(number_at(s, summary, "t") - M_PI / 2);
    EXPECT_NEAR(number_at(s, summary, "t_error_estimate") / error, 1, 0.3);
    EXPECT(number_at(s, summary, "error_estimate/2") < 1e-15);
}

TEST(stop, an_ensemble_has_the_time_of_each_stop)
{
    const char *line = "ensemble kepler --sweep e=0:0.6:7 --until 5 --stop 'q1<-1.25' --stop t=9";
    const char *csv = succeeds(s, "glint %s --show when=t", line);
    for (size_t i = 0; i < 7; i++) {
        const double e = 0.1 * (double)i, anomaly = acos(e - 1.25);
        EXPECT(cell(s, csv, i, "stopped_by") == (i > 2));
        EXPECT(cell(s, csv, i, "when") == (i > 2 ? cell(s, csv, i, "t_stop") : 5));
        if (i > 2)
            EXPECT_NEAR(cell(s, csv, i, "t_stop"), anomaly - e * sin(anomaly), 1e-5);
        else
            EXPECT(isnan(cell(s, csv, i, "t_stop")));
    }
    EXPECT(number_at(s, glint_json(s, "%s", line), "stopped") == 4);
    line = "ensemble kepler --sweep e=0:0.6:7 --until 5 --section q1=-1.25";
    EXPECT(number_at(s, glint_json(s, "%s", line), "no_crossing") == 3);
}

/* Ensembles of different sizes have other batches, and so move their orbits to other lanes. */
TEST(stop, an_orbit_that_changes_lanes_keeps_its_bits_and_its_warnings)
{
    static const char *const methods[] = {"4124D", "gauss4", "suzuki", "verlet", "rk4"};
    text sheet = text_new(s);
    text_add(&sheet, "e\n");
    uint64_t seed = 3;
    for (int i = 0; i < 150; i++)
        text_add(&sheet, "%.4f\n", 0.45 + 0.45 * random_signed(&seed));
    write_text(s, "all.csv", sheet.bytes);
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        succeeds(s,
                 "(echo e; tail -n 13 all.csv) > few.csv; "
                 "f() { glint ensemble kepler -m %s --step 0.02 --until 11.01 --initial \"$@\" "
                 "--stop 't*(1.2+sin(99*e))>4' | cut -d, -f2-; }; "
                 "f all.csv --threads 2 > all.out && f few.csv | tail -n 13 > few.out && "
                 "test -s few.out && tail -n 13 all.out | cmp - few.out",
                 methods[i]);
}

TEST(stop, bad_conditions_are_refused)
{
    fails(s, 2, "one comparison", "glint run kepler --stop '0<q1<1'");
    fails(s, 2, "'mod' goes with '='", "glint run kepler --stop 'q1>0 mod 2'");
    fails(s, 2, "--stop q3>1", "glint run kepler --stop 'q3>1'");
    fails(s, 2, "neither the state nor t", "glint run kepler --stop '2>1'");
}

TEST(transient, rows_and_events_begin_after_it)
{
    for (size_t i = 0; i < 2 * COUNT_OF(STEPPINGS); i++) {
        const double sign = i % 2 ? -1 : 1;
        const char *line =
            text_of(s, "run " CIRCLE "%s --until %g --transient", STEPPINGS[i / 2], 10 * sign);
        in_case("%s", line);
        const char *csv = succeeds(s, "glint %s 6 --samples 10 -o -", line);
        EXPECT_NEAR(cell(s, csv, 0, "t"), 6 * sign, 1e-14);
        EXPECT_NEAR((double)count_rows(csv), 11, 1);
        EXPECT(count_rows(succeeds(s, "glint %s pi-1e-6 --section q2=0 -o -", line)) == 3);
        EXPECT(count_rows(succeeds(s, "glint %s pi+1e-6 --section q2=0 -o -", line)) == 2);
        EXPECT_NEAR(number_at(s, glint_json(s, "%s 2 --stop q1=0", line), "t"), 1.5 * M_PI * sign,
                    1e-10);
        const cJSON *summary = glint_json(s, "%s 2.001 --stop 'q1<0'", line);
        EXPECT(number_at(s, summary, "t") == 2.001 * sign);
        EXPECT_NEAR(number_at(s, summary, "y/2"), cos(2.001), 1e-10);
    }
    fails(s, 2, "leaves nothing", "glint run kepler --until 5 --transient 5");
    fails(s, 2, "not negative", "glint run kepler --until -5 --transient -1");
    fails(s, 2, "--at 1 is within the transient", "glint run kepler --at 1,3 --transient 2");
}

/* The rate is -t, so its mean from 2 to 4 is -3. */
TEST(transient, an_exponent_is_the_mean_over_the_rest)
{
    write_json(s, "fade.json", "{'equations': {'y': '-t*y'}, 'initial': [1], 'until': 4}");
    const char *line = "run fade.json --transient 2 --lyapunov";
    EXPECT_NEAR(number_at(s, glint_json(s, "%s --step 0.01 -m gauss8", line), "lyapunov"), -3,
                1e-10);
    EXPECT_NEAR(number_at(s, glint_json(s, "%s --max-step 0.01", line), "lyapunov"), -3, 0.006);
}

/* The rates are 1 and -1, and x passes e^t just before a step ends at that t. */
TEST(stop, a_stopped_orbit_has_its_indicators_of_chaos)
{
    write_json(s, "saddle.json", "{'equations': {'x': 'x', 'y': '-y'}, 'initial': [1, 1]}");
    static const char *const steppings[] = {"-m gauss8 --step 0.1", "--max-step 0.1",
                                            "-m gauss8 --step 0.1 --clock 1"};
    for (size_t i = 0; i < COUNT_OF(steppings); i++) {
        in_case("%s", steppings[i]);
        const char *line = text_of(s,
                                   "saddle.json --until 99 --transient 20 --stop 'x>exp(29.99)' "
                                   "--lyapunov=2 --megno --sali %s",
                                   steppings[i]);
        const cJSON *run = glint_json(s, "run %s --checkpoint %zu.ckpt", line, i);
        EXPECT_NEAR(number_at(s, run, "lyapunov_spectrum/1"), -1, 1e-9);
        EXPECT_NEAR(number_at(s, run, "megno"), 5, 0.1);
        EXPECT(number_at(s, run, "sali") > 0);
        EXPECT_NEAR(number_at(s, glint_json(s, "resume %zu.ckpt", i), "lyapunov"), 1, 1e-9);
        const char *csv = succeeds(s, "glint ensemble %s --sweep x=0:1:2", line);
        for (size_t row = 0; row < 2; row++)
            EXPECT_NEAR(cell(s, csv, row, "lyapunov"), 1, 1e-9);
    }
}

/* A limit on the file's size ends the first part, after some batches of orbits. */
TEST(stop, a_resumed_ensemble_has_the_same_rows_and_counts)
{
    const char *line = "ensemble kepler --sweep e=0:0.6:1500 --step 0.05 -m verlet --until 4 "
                       "--stop 'q1<-1.25' --threads 1";
    const cJSON *whole = glint_json(s, "%s -o a.csv", line);
    fails(s, 1, "cannot write b.csv",
          "ulimit -f 200; glint %s -o b.csv --checkpoint c --checkpoint-every 0", line);
    EXPECT(number_at(s, glint_json(s, "resume c"), "stopped") == number_at(s, whole, "stopped"));
    succeeds(s, "cmp a.csv b.csv");
}
