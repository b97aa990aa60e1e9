#include "base/file.h"
#include "base/simd.h"
#include "support/shell.h"

#define SWEEP "glint ensemble henon-heiles --sweep q2=-0.2:0.3:41 --until 100.1 "

TEST(ensemble, agrees_with_single_runs)
{
    static const char *const settings[] = {"-m 4124D", "-m 4123A",        "-m gauss8",
                                           "-m rk4",   "--solver newton", "--lyapunov"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const char *csv = succeeds(
            s, "glint ensemble kepler --sweep e=0:0.6:7 --sweep p1=0:0.1:3 --until 10.005 %s",
            settings[i]);
        EXPECT_HAS(csv, "orbit,e,p1_initial,p1,p2,q1,q2,H_max_error,L_max_error,");
        EXPECT(count_rows(csv) == 21 && cell(s, csv, 19, "orbit") == 19 &&
               cell(s, csv, 19, "e") == 0.6 && cell(s, csv, 19, "p1_initial") == 0.05);
        const cJSON *run =
            glint_json(s, "run kepler --y0 0.05,2,0.4,0 --until 10.005 %s", settings[i]);
        EXPECT_NEAR(cell(s, csv, 19, "q2"), number_at(s, run, "y/3"), 1e-12);
        EXPECT_NEAR(cell(s, csv, 19, "H_max_error"), number_at(s, run, "invariants/H/max_error"),
                    1e-13);
    }
}

/* The three forms of a sweep, with parameters and masses that differ by orbit. The pendulums now
 * and then need the general kernel, and the damped oscillator does at every step. */
TEST(ensemble, orbits_with_their_stages_abreast_agree_with_single_runs)
{
    write_json(s, "forced.json",
               "{'parameters': {'g': 0.1, 'm': 1}, 'initial': [1, 0],"
               " 'equations': {'q1': 'v/m', 'v': '-g*v + q1 - q1^3 + cos(t)'}}");
    static const struct {
        const char *problem, *setting;
        double low, high;
    } cases[] = {{"kepler -m gauss16 --step 0.1", "e", 0, 0.6},
                 {"double-pendulum -m gauss16 --step 0.2", "q1", 1, 3},
                 {"forced.json -m radau9 --step 0.2", "m", 0.01, 2},
                 {"forced.json -m gauss12 --step 0.2", "g", 0, 60}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *problem = cases[i].problem, *name = cases[i].setting;
        in_case("%s", problem);
        const char *csv = succeeds(s, "glint ensemble %s --until 6.05 --sweep %s=%g:%g:101",
                                   problem, name, cases[i].low, cases[i].high);
        for (size_t row = 0; row <= 100; row += 25) {
            const double value = cases[i].low + (cases[i].high - cases[i].low) * (double)row / 100;
            const char *alone = succeeds(s, "glint run %s --until 6.05 %s %s=%.17g -o -", problem,
                                         name[0] == 'q' ? "--y0" : "-p", name, value);
            EXPECT_NEAR(cell(s, csv, row, "q1"), cell(s, alone, count_rows(alone) - 1, "q1"),
                        1e-11);
        }
    }
}

TEST(ensemble, an_orbits_bits_depend_on_no_neighbour_or_thread)
{
    static const char *const settings[] = {"-m 4124D", "-m gauss6", "-m suzuki --section q1=0",
                                           "-m G6245", "-m gauss16"};
    for (glint_simd set = GLINT_BASELINE; set <= GLINT_AVX512 && simd_available(set); set++)
        for (size_t i = 0; i < COUNT_OF(settings); i++) {
            const char *line =
                text_of(s, "export GLINT_SIMD=%s; o='%s'", simd_name(set), settings[i]);
            succeeds(s,
                     "%s; " SWEEP "$o --threads 1 > one.csv && " SWEEP
                     "$o --threads 3 | cmp - one.csv",
                     line);
            succeeds(s,
                     "%s; printf 'q2\\n9\\n0.3\\n0.1\\n' > few.csv; glint ensemble henon-heiles "
                     "--initial few.csv --until 100.1 $o | grep '^2,' | cut -d, -f2- > alone.csv;"
                     "test -s alone.csv && grep '^24,' one.csv | cut -d, -f2- | cmp - alone.csv",
                     line);
        }
}

TEST(ensemble, two_ranks_give_the_same_file)
{
    if (!file_exists(BUILD_DIR "/glint-uninstalled/modules/mpi.so"))
        cr_skip_test("built without MPI");
    succeeds(s, SWEEP "-o one.csv");
    const char *summary = succeeds(s, "ASAN_OPTIONS=detect_leaks=0 " LOOPBACK_MPIRUN " " SWEEP
                                      "-o two.csv --json && cmp one.csv two.csv");
    EXPECT(number_at(s, parsed(s, summary), "ranks") == 2);
    EXPECT(!strstr(succeeds(s, "LD_DEBUG=files " SWEEP "2>&1"), "libmpi"));
}

TEST(ensemble, a_failure_marks_its_row_and_no_other)
{
    write_text(s, "starts.csv", "Orbits\nQ1;e\n0,4;0,6\n0;0,6\n0,4;1\n0,4;0,6\n");
    const outcome ended = shell(s, "glint ensemble kepler --initial starts.csv --until 1");
    const char **rows = text_split(s, ended.out, "\n").items;
    EXPECT(ended.status == 1 && count_rows(ended.out) == 4);
    EXPECT(text_ends_with(rows[1], ",ok") && !strcmp(rows[1] + 1, rows[4] + 1));
    EXPECT_HAS(rows[2], "nan,\"failed: step 1");
    EXPECT_HAS(rows[3], "failed: the initial value of p2 is inf");
    EXPECT_HAS(
        succeeds(s, "glint ensemble hires -m radau5 --sweep y1=0.9:1:3 --steps 500 --until 100"),
        ",ok\n2,");
}

TEST(ensemble, our_own_output_reads_back)
{
    succeeds(s, "glint run kepler --steps 9 -o run.csv && glint ensemble kepler --initial run.csv "
                "--steps 0 -o first.csv");
    const char *csv = succeeds(s, "glint ensemble kepler --initial first.csv --steps 0");
    EXPECT_NEAR(cell(s, csv, 9, "q2"), cell(s, read_text(s, "run.csv"), 9, "q2"), 0);
}
