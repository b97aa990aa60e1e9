#include "base/random.h"
#include "support/shell.h"

/* q = cos t, with no step of its own. */
static void write_oscillator(scope *s)
{
    write_json(s, "spring.json",
               "{'equations': {'q': 'p', 'p': '-q'}, 'initial': [1, 0], "
               "'invariants': {'E': 'p^2 + q^2'}}");
}

static const char *outcome_of(scope *s, const char *options)
{
    const cJSON *run = glint_json(s, "run henon-heiles --until 100.1 %s", options);
    return text_of(s, "%a %a %g %g", number_at(s, run, "y/0"), number_at(s, run, "y/3"),
                   number_at(s, run, "steps"), number_at(s, run, "rejected"));
}

TEST(uneven, no_output_option_changes_a_bit_of_the_orbit)
{
    static const char *const controls[] = {"--tolerance 1e-13", "--tolerance 1e-6 -m rk4"};
    static const char *const outputs[] = {"--every 1 -o a.npy", "--samples 333", "--at 3.3,100.1",
                                          "--section q1=0", "--checkpoint c --checkpoint-every 0"};
    for (size_t m = 0; m < COUNT_OF(controls); m++) {
        const char *plain = outcome_of(s, text_of(s, "%s --samples 1", controls[m]));
        for (size_t i = 0; i < COUNT_OF(outputs); i++)
            EXPECT_HAS(outcome_of(s, text_of(s, "%s %s", controls[m], outputs[i])), plain);
    }
}

TEST(uneven, samples_and_chosen_times_lie_on_the_solution)
{
    write_oscillator(s);
    for (int way = -1; way <= 1; way += 2) {
        in_case("direction %d", way);
        silently(s, "glint run spring.json --from 2 --until %d --samples 70 -o a.csv",
                 2 + 21 * way);
        const char *csv = read_text(s, "a.csv");
        EXPECT(count_rows(csv) == 71);
        for (size_t i = 0; i < count_rows(csv); i++) {
            EXPECT_NEAR(cell(s, csv, i, "t"), 2 + way * 0.3 * (double)i, 1e-14);
            EXPECT_NEAR(cell(s, csv, i, "q"), cos(cell(s, csv, i, "t") - 2), 1e-13);
        }
        static const double times[] = {0, 0.001, 0.002, 5, 5, 9};
        csv = succeeds(s, "glint run spring.json --at 0,%d*5,%d*9,%d*.002,%d*.001,%d*5 -o -", way,
                       way, way, way, way);
        EXPECT(count_rows(csv) == COUNT_OF(times));
        for (size_t i = 0; i < COUNT_OF(times); i++)
            EXPECT_NEAR(cell(s, csv, i, "p"), -sin(way * times[i]), 1e-13);
    }
    EXPECT(count_rows(succeeds(s, "glint run spring.json --until 0 -o -")) == 1);
}

TEST(uneven, every_counts_steps_and_the_summary_agrees_with_the_rows)
{
    write_oscillator(s);
    const cJSON *run =
        glint_json(s, "run spring.json --until 10 --max-step 0.25 --every 1 -o a.csv");
    const char *csv = read_text(s, "a.csv");
    const size_t steps = count_rows(csv) - 1;
    double longest = 0;
    for (size_t i = 0; i < steps; i++) {
        const double step = cell(s, csv, i + 1, "t") - cell(s, csv, i, "t");
        EXPECT(step > 0);
        longest = fmax(longest, step);
    }
    EXPECT_NEAR(longest, 0.25, 1e-14);
    EXPECT_NEAR(number_at(s, run, "greatest_step"), 0.25, 1e-14);
    EXPECT(number_at(s, run, "steps") == (double)steps && isnan(number_at(s, run, "step")));
    EXPECT(cell(s, csv, steps, "t") == 10 && cell(s, csv, steps, "q") == number_at(s, run, "y/0"));
}

TEST(uneven, crossings_that_graze_are_found_within_long_steps)
{
    write_oscillator(s);
    write_json(s, "wave.json", "{'equations': {'q': '-sin(t)'}, 'initial': [1]}");
    uint64_t seed = 5;
    for (size_t i = 0; i < 24; i++) {
        const char *stepping = i % 4 == 0   ? ""
                               : i % 4 == 1 ? "--tolerance 1e-9"
                                            : text_of(s, "-m gauss16 --step %.3f",
                                                      4.5 + 2.5 * random_signed(&seed)),
                   *line =
                       text_of(s, "run %s.json --until '61*pi' --samples 1 --section q=%.17g %s",
                               i < 8 ? "spring" : "wave",
                               1 - pow(10, -2.5 + 2 * random_signed(&seed)), stepping);
        in_case("%s", line);
        EXPECT(number_at(s, glint_json(s, "%s", line), "crossings") == 61);
    }
}

TEST(uneven, a_wave_is_not_mistaken_for_a_slower_one_within_a_step_of_many_turns)
{
    write_json(s, "rotor.json", "{'equations': {'phi': '1'}, 'initial': [0]}");
    uint64_t seed = 3;
    for (int i = 0; i < 12; i++) {
        const double turns = i < 4 ? 8 << i : floor(45 + 40 * random_signed(&seed));
        const char *line = text_of(
            s, "run rotor.json --until '2*pi*%g+0.1' --samples 1 --section 'sin(%s)=0.5' %s", turns,
            i % 2 ? "t" : "phi", i < 8 ? "-m rk4 --steps 1" : "");
        in_case("%s", line);
        EXPECT(number_at(s, glint_json(s, "%s", line), "crossings") == 2 * turns);
    }
}

TEST(uneven, a_step_may_hold_all_three_roots_of_a_cubic)
{
    write_json(s, "cubic.json", "{'equations': {'y': '3*t^2 + 12*t - 4'}, 'initial': [1]}");
    static const char *const steppings[] = {"",
                                            "-m gauss4 --tolerance 1e-6",
                                            "-m rk4 --step 12",
                                            "-m gauss16 --step 9",
                                            "-m 4124D --step 7",
                                            "-m rk4 --step 40"};
    for (size_t i = 0; i < 2 * COUNT_OF(steppings); i++) {
        const int from = i % 2 ? -8 : -44;
        in_case("%s from %d", steppings[i / 2], from);
        const char *csv =
            succeeds(s, "glint run cubic.json --from %d --y0 %d --until 4 --section y=0 %s -o -",
                     from, (from + 6) * (from + 2) * (from - 2), steppings[i / 2]);
        EXPECT(count_rows(csv) == 3);
        for (size_t k = 0; k < count_rows(csv); k++)
            EXPECT_NEAR(cell(s, csv, k, "t"), -6 + 4 * (double)k, 1e-10);
    }
}

TEST(uneven, the_exponent_of_a_linear_problem_is_its_eigenvalue)
{
    write_json(s, "linear.json",
               "{'equations': {'y': 'a*(y - cos(t))'}, 'parameters': {'a': 1}, 'initial': [1]}");
    EXPECT_NEAR(number_at(s, glint_json(s, "run linear.json --until 100 --lyapunov"), "lyapunov"),
                1, 1e-9);
    EXPECT_NEAR(
        number_at(s, glint_json(s, "run linear.json -p a=-3 --until 400 --lyapunov"), "lyapunov"),
        -3, 1e-6);
}

TEST(uneven, two_halves_give_the_bytes_of_the_whole)
{
    static const char *const settings[] = {"henon-heiles --tolerance 1e-12 --every 3",
                                           "henon-heiles --tolerance 1e-6 -m gauss4 --section q1=0",
                                           "henon-heiles --tolerance 1e-10 --lyapunov",
                                           "kepler --tolerance 1e-7 -m rk4 --at 7,15.9",
                                           "kepler --tolerance 1e-3 --max-step 0.125",
                                           DATA("robertson.json")};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const bool sampled = !strstr(settings[i], "--every");
        succeeds(s,
                 "glint run %s --until 64 %s -o a.csv --plot a.svg --json | grep -v "
                 "'seconds\\|rhs_' > a.json",
                 settings[i], sampled ? "--samples 128" : "");
        succeeds(s,
                 "glint run %s --until 16 %s -o b.csv --plot b.svg --checkpoint c && glint resume "
                 "c --until 33.3 && "
                 "glint resume c --until 64 --json | grep -v 'seconds\\|rhs_' | diff - a.json && "
                 "cmp a.csv b.csv && cmp a.svg b.svg",
                 settings[i], sampled ? "--samples 32" : "");
    }
    fails(s, 2, "past the end", "glint resume c --until 1");
    fails(s, 2, "cannot turn round", "glint resume c --until -1");
    fails(s, 2, "give --until", "glint resume c --steps 1000");
}

TEST(uneven, a_resumed_run_may_begin_to_write_samples_or_go_vastly_further)
{
    write_json(s, "line.json", "{'equations': {'y': '2'}, 'initial': [0]}");
    succeeds(s, "glint run line.json --until 10 --samples 10 --max-step 2.5 --checkpoint c");
    const char *csv = succeeds(s, "glint resume c --until 20 -o -");
    EXPECT(count_rows(csv) >= 10 && count_rows(csv) <= 13);
    for (size_t i = 0; i < count_rows(csv); i++) {
        EXPECT(cell(s, csv, i, "t") == (double)(21 - count_rows(csv) + i));
        EXPECT_NEAR(cell(s, csv, i, "y"), 2 * cell(s, csv, i, "t"), 1e-13);
    }
    succeeds(s, "glint run line.json --until 1 --samples 10 -o a.csv --checkpoint c");
    EXPECT_HAS(shell(s, "glint resume c --until 1e20").err, "samples are now 1e+19 apart");
    csv = read_text(s, "a.csv");
    EXPECT(count_rows(csv) <= 21 && cell(s, csv, count_rows(csv) - 10, "t") == 1e19);
}

TEST(uneven, each_orbit_of_an_ensemble_takes_the_steps_that_it_would_alone)
{
    const char *options = "kepler --tolerance 1e-12 --until 20";
    const cJSON *all =
        glint_json(s, "ensemble %s --sweep e=0:0.75:4 --threads 3 -o a.csv", options);
    succeeds(s, "glint ensemble %s --sweep e=0:0.75:4 --threads 1 | cmp - a.csv", options);
    double steps = 0;
    for (size_t i = 0; i < 4; i++) {
        const cJSON *one = glint_json(s, "run %s -p e=%zu/4", options, i);
        EXPECT(number_at(s, one, "y/2") == cell(s, read_text(s, "a.csv"), i, "q1"));
        steps += number_at(s, one, "steps");
    }
    EXPECT(number_at(s, all, "steps") == steps);
}

TEST(uneven, a_lost_invariant_is_told)
{
    fails(s, 1, "the invariant", "glint run kepler -m rk4 --tolerance 0.01 --until 300 --strict");
}

TEST(uneven, parasitism_is_dated_in_t_under_a_clock)
{
    const char *line = "run pendulum -m P --y0 0,3 --until 20";
    const cJSON *even = glint_json(s, "%s --step 0.05", line),
                *clocked = glint_json(s, "%s --step 0.025 --clock 2", line);
    EXPECT_NEAR(number_at(s, clocked, "parasitic/grew_at"), number_at(s, even, "parasitic/grew_at"),
                1e-12);
}
