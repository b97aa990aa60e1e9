#include "support/shell.h"

static const char *final_state(scope *s, const char *options)
{
    const cJSON *run = glint_json(s, "run henon-heiles --until 500.1 %s", options);
    return text_of(s, "%a %a", number_at(s, run, "y/0"), number_at(s, run, "y/3"));
}

TEST(run, no_output_option_changes_a_bit_of_the_orbit)
{
    static const char *const methods[] = {"-m 4123A", "-m gauss6", "-m 4124B --solver newton"};
    static const char *const outputs[] = {"--every 1 -o a.npy", "--every 7", "--at 3.3,250,499.99",
                                          "--section q1=0", "--checkpoint c --checkpoint-every 0"};
    for (size_t m = 0; m < COUNT_OF(methods); m++) {
        const char *plain = final_state(s, text_of(s, "%s --every 1000", methods[m]));
        for (size_t i = 0; i < COUNT_OF(outputs); i++)
            EXPECT_HAS(final_state(s, text_of(s, "%s %s", methods[m], outputs[i])), plain);
    }
}

TEST(run, the_energy_errors_of_the_papers_runs_are_met_in_silence)
{
    static const struct {
        const char *method;
        double errors[3];
    } table[] = {
        {"4223A", {6.096e-8, 2.932e-6, 2.545e-4}},     {"4124B", {3.183e-7, 6.188e-6, 6.217e-6}},
        {"4124D", {8.684e-8, 9.335e-6, 7.023e-4}},     {"suzuki", {2.206e-8, 6.789e-7}},
        {"lobatto3b", {9.291e-8, 1.848e-5, 1.339e-3}}, {"4124P", {1.655e-7, 2.458e-6, 2.463e-6}}};
    static const char *const runs[] = {"kepler", "lotka-volterra", "lotka-volterra --until 1e5"};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        for (size_t k = INSTRUMENTED; k < COUNT_OF(runs) - INSTRUMENTED && table[i].errors[k] > 0;
             k++) {
            const cJSON *run = parsed(
                s, silently(s, "glint run %s -m %s --every 1 --json", runs[k], table[i].method));
            EXPECT_NEAR(number_at(s, run, "invariants/H/max_error") / table[i].errors[k], 1, 0.01);
        }
    silently(s,
             "for m in 4223A 4124B 4124D 4124P; do for p in henon-heiles double-pendulum; do glint "
             "run $p -m $m --steps %d || exit; done; done",
             INSTRUMENTED ? 10000 : 200000);
}

TEST(run, round_off_stays_at_the_last_digits)
{
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run kepler -m suzuki --every 1"), "invariants/L/max_error"), 0,
        3e-14);
    EXPECT_NEAR(number_at(s,
                          glint_json(s, "run henon-heiles -m gauss16 --step 0.5 --until %g",
                                     INSTRUMENTED ? 1e4 : 1e6),
                          "invariants/H/max_error"),
                0, 3e-14);
}

TEST(run, a_failure_names_the_step_time_and_component_and_keeps_the_rows)
{
    write_json(s, "root.json",
               "{'equations': {'x': 1, 'y': 'sqrt(1 - t)'}, 'initial': [0, 0], 'step': 0.125, "
               "'until': 2}");
    static const char *const settings[] = {"-m rk4", "-m 4124D", "-m gauss8",
                                           "-m midpoint --solver newton"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        fails(s, 1, "step 9, from t = 1: f is nan in the component y",
              "glint run root.json %s -o rows.csv", settings[i]);
        EXPECT(count_rows(read_text(s, "rows.csv")) == 9);
    }
    write_plugin(s, "stop.c",
                 RHS("f[0] = 1e308; if (y[0] < 0) return 1") "GLINT_PROBLEM(.dim = 1, .rhs = rhs, "
                                                             ".step = 1, .until = 9);");
    fails(s, 1, "f reports a failure at t = 0", "glint run stop.c --y0 -1");
    fails(s, 1, "the component y1 overflows", "glint run stop.c --y0 0 -m rk4");
    fails(s, 0, "going on with Newton", "glint run hires -m radau5 --steps 1000 --until 300");
}

TEST(run, an_explicit_start_on_a_stiff_problem_is_a_warning_and_side_steps_stay_right)
{
    write_json(s, "stiff.json",
               "{'equations': {'y': '-1e6*(y - cos(t)) - sin(t)'}, 'initial': [1], 'step': 0.01, "
               "'until': 1.005}");
    write_json(
        s, "bdf4.json",
        "{'A': [['12/25']], 'U': [['48/25', '-36/25', '16/25', '-3/25']], 'B': ['12/25', 0, 0, 0], "
        "'V': [['48/25', '-36/25', '16/25', '-3/25'], [1,0,0,0], [0,1,0,0], [0,0,1,0]]}");
    write_json(
        s, "later.json",
        "{'equations': {'a': '1e4*b*c - a/25', 'b': 'a/25 - 1e4*b*c - 3e7*b^2', 'c': '3e7*b^2'},"
        "'initial': [1, 0, 0], 'step': 1, 'until': 40}");
    write_json(s, "given.json",
               "{'A': [['2/3']], 'U': [['4/3', '-1/3']], 'B': ['2/3', 0], 'V': [['4/3', '-1/3'], "
               "[1, 0]], 'start': {'A': [[0, 0], [-1, 0]], 'B': [[0, 0], ['-1/2', '-1/2']], 'V': "
               "[1, 1]}}");
    for (int newton = 0; newton <= 1; newton++) {
        const char *solver = newton ? "newton" : "auto";
        const outcome derived =
            shell(s, text_of(s, "glint run stiff.json -m bdf4.json --json --solver %s", solver));
        EXPECT(!strstr(derived.err, "in doubt"), "%s", derived.err);
        EXPECT_NEAR(number_at(s, parsed(s, derived.out), "y/0"), cos(1.005), 1e-12);
        EXPECT_HAS(
            shell(s, text_of(s, "glint run stiff.json -m given.json --solver %s", solver)).err,
            "the method's start is explicit");
    }
    /* Robertson's problem, whose value at t = 40 is in Hairer and Wanner's book. */
    EXPECT_NEAR(
        number_at(s, parsed(s, shell(s, "glint run later.json -m bdf4.json --json").out), "y/0"),
        0.7158270687, 1e-3);
    EXPECT_HAS(shell(s, "glint run later.json -m given.json").err, "start is explicit");
    const outcome rows = shell(s, "glint ensemble stiff.json -m given.json --sweep y=0:1:2");
    EXPECT(rows.status == 0 && strstr(rows.out, "doubtful: the problem is stiff"), "%s", rows.out);
    const char *whole = shell(s, "glint run stiff.json -m bdf4.json --json").out;
    shell(s, "glint run stiff.json -m bdf4.json --until 0.5 --checkpoint half.ckpt");
    EXPECT_NEAR(
        number_at(s, parsed(s, shell(s, "glint resume half.ckpt --until 1.005 --json").out), "y/0"),
        number_at(s, parsed(s, whole), "y/0"), 0);
    silently(s, "glint run kepler -m bdf4.json --solver newton --until 1.005");
}

TEST(run, the_monitor_does_not_depend_on_the_scale_of_a_value)
{
    write_json(s, "P.json",
               "{'A': [['(3+√3)/6'], ['-√3/3', '(3+√3)/6']], 'U': [[1, '-1e4*(3+2*√3)/3'], [1, "
               "'1e4*(3+2*√3)/3']], 'B': [[0.5, 0.5], [0.5e-4, -0.5e-4]], 'V': [[1, 0], [0, -1]]}");
    const char *line = "run pendulum --y0 0,3 --step 0.05 --until 20 -m P";
    EXPECT_NEAR(number_at(s, glint_json(s, "%s.json", line), "parasitic/grew_at"),
                number_at(s, glint_json(s, "%s", line), "parasitic/grew_at"), 0);
}

/* On y' = -y the leapfrog's parasitic solution grows as exp(t), from about h^3. */
TEST(run, the_monitor_sees_a_value_that_no_stage_uses_and_past_a_large_component)
{
    write_json(s, "decay.json", "{'equations': {'y': '-y', 'far': '0'}, 'initial': [1, 0]}");
    for (int far = 0; far <= 1000000; far += 1000000) {
        const cJSON *run =
            glint_json(s, "run decay.json -m leapfrog --step 0.1 --until 15 --y0 1,%d", far);
        const double grew_at = number_at(s, run, "parasitic/grew_at");
        EXPECT(grew_at > log(100) && grew_at < 10, "%g", grew_at);
    }
}

TEST(run, the_monitor_is_silent_while_a_pulse_rises_from_nothing)
{
    write_json(s, "pulse.json", "{'equations': {'x': 'v', 'v': 'exp(-(t-20)^2) - x'}}");
    silently(s, "glint run pulse.json --y0 0,0 --step 0.1 --until 40");
}

TEST(run, the_monitor_finds_parasitism_and_an_accurate_start_shrinks_it)
{
    fails(s, 0, "the parasitic component has grown",
          "glint run pendulum -m P --y0 0,3 --step 0.05 --until 20");
    const double grew_at = number_at(
        s, glint_json(s, "run pendulum -m P --y0 0,3 --step 0.05 --until 20"), "parasitic/grew_at");
    EXPECT(grew_at > 3 && grew_at < 15, "%g", grew_at);
    const double plain = number_at(s, glint_json(s, "run pendulum -m 4124D --step 0.05 --until 20"),
                                   "parasitic/initial");
    EXPECT(number_at(s,
                     glint_json(s, "run pendulum -m 4124D --step 0.05 --until 20 --start accurate"),
                     "parasitic/initial") < plain / 20);
}

UNINSTRUMENTED_TEST(run, peak_memory_does_not_grow_with_the_steps_or_the_orbits)
{
    static const char *const runs[] = {"run kepler --every 1 -o /dev/null --plot p.svg --steps ",
                                       "ensemble kepler --steps 2 -o /dev/null --sweep e=0:0.5:"};
    write_text(s, "peak.py",
               "import os, sys\nprint(os.wait4(os.spawnvp(os.P_NOWAIT, 'glint', sys.argv), "
               "0)[2].ru_maxrss)\n");
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        double peaks[2];
        for (int longer = 0; longer < 2; longer++)
            peaks[longer] =
                number_at(s,
                          parsed(s, text_of(s, "[%s]",
                                            succeeds(s, "/usr/bin/python3 peak.py %s%d | tail -1",
                                                     runs[i], longer ? 520000 : 65000))),
                          "0");
        EXPECT_NEAR(peaks[1], peaks[0], 3000);
    }
}
