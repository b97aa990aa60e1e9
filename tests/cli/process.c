/* What plugins, schedulers and launchers do to the process. */
#include "base/file.h"
#include "support/shell.h"

#include <signal.h>

#define MPIRUN "ASAN_OPTIONS=detect_leaks=0 timeout 100 " LOOPBACK_MPIRUN
#define RUN "glint run p.c --y0 0 -m rk4 --step 1 --steps 9 --every 1 "
#define ENSEMBLE "glint ensemble p.c --y0 0 -m rk4 --step 1 --sweep y=0:900:10 "

/* y' = 1, after a deed. */
static void write_doer(scope *s, const char *declarations, const char *deed)
{
    write_plugin(
        s, "p.c",
        text_of(s,
                "#include <signal.h>\n#include <stdlib.h>\n#include <unistd.h>\n%s\n" RHS(
                    "%s; f[0] = 1") "static const char *const names[] = {\"y\", 0};\n"
                                    "GLINT_PROBLEM(.dim = 1, .rhs = rhs, .state_names = names);\n",
                declarations, deed));
}

TEST(surroundings, a_plugin_that_exits_is_a_failure_and_the_rows_are_kept)
{
    write_doer(s, "", "if (t > 5.2 || y[0] > 650) exit(0)");
    fails(s, 1, "exit or stop, most likely in the problem plugin p.c", RUN "-o a.csv");
    EXPECT(count_rows(read_text(s, "a.csv")) == 6);
    fails(s, 1, "exit or stop", ENSEMBLE "--steps 2 --threads 1 -o b.csv");
    EXPECT(count_rows(read_text(s, "b.csv")) == 7);
    fails(s, 1, "exit or stop", ENSEMBLE "--steps 9 --threads 8");
    write_doer(s, "__attribute__((constructor)) static void load(void) { exit(0); }", "");
    fails(s, 1, "exit or stop", RUN);
}

TEST(surroundings, what_a_plugin_writes_stays_out_of_the_results)
{
    write_doer(s, "", "if (write(1, \"noise\\n\", 6) < 0) return 1");
    const char *rows = succeeds(s, RUN "-o a.csv > /dev/null && cat a.csv");
    EXPECT(!strcmp(succeeds(s, RUN "-o -"), rows));
    EXPECT(number_at(s, parsed(s, succeeds(s, RUN "--json")), "steps") == 9);
    EXPECT_HAS(succeeds(s, RUN "-o /dev/stdout --checkpoint c | cat"), rows);
    const char *more = succeeds(s, "glint resume c --steps 12 | cat");
    EXPECT(strstr(more, "\n11,") && !strstr(more, "noise"), "%s", more);
    static const char *const closings[] = {"2>&-", "<&- 2>&-", ">&-", "<&- >&- 2>&-"};
    for (size_t i = 0; i < COUNT_OF(closings); i++) {
        shell(s, text_of(s, "rm -f b.csv; " RUN "-o b.csv %s", closings[i]));
        EXPECT(!strcmp(read_text(s, "b.csv"), rows), "%s", closings[i]);
    }
    fails(s, 1, "cannot write standard output", RUN "--json >&-");
}

UNINSTRUMENTED_TEST(surroundings, a_stack_overflow_in_a_worker_is_reported)
{
    write_doer(s,
               "#include <sys/syscall.h>\nlong syscall(long, ...);\n"
               "static int dive(volatile int *up) { volatile int here = *up + 1; return here ? "
               "dive(&here) + here : 0; }",
               "if (syscall(SYS_gettid) != getpid()) dive(&(int){0})");
    fails(s, 1, "crashed (Segmentation fault), most likely in the problem plugin p.c",
          "timeout 100 " ENSEMBLE "--steps 1e12 --threads 2");
}

TEST(surroundings, a_costly_ensemble_stops_within_a_step_of_any_notice)
{
    static const int notices[] = {SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
    write_doer(s, "#include <poll.h>",
               "if (t > 0 && t < 4) poll(0, 0, 5); if (getenv(\"NOTICE\") && t > 1.2) { if (t > "
               "3.2) abort(); raise(atoi(getenv(\"NOTICE\"))); }");
    for (size_t i = 0; i < COUNT_OF(notices); i++)
        fails(s, 128 + notices[i], "after 0 of 10 orbits; 'glint resume'",
              "NOTICE=%d env --default-signal " ENSEMBLE
              "--steps 9 --threads 1 -o a.csv --checkpoint c",
              notices[i]);
    succeeds(s, "glint resume c");
    EXPECT(count_rows(read_text(s, "a.csv")) == 10);
    succeeds(s, "NOTICE=%d nohup " RUN "--steps 3", SIGHUP);
}

TEST(surroundings, a_checkpoint_resumes_through_links_to_bare_names)
{
    write_doer(s, "", "");
    succeeds(s,
             "cp '%s' solver; mv p.c problem; printf 'y\\n1\\n' > starts; touch rows picture; "
             "ln -s problem p.c; ln -s rows a.csv; ln -s picture a.svg; ln -s starts i.csv; ln -s "
             "solver s.c",
             SOURCE_DIR "/plugins/solvers/anderson.c");
    succeeds(s,
             RUN "-o a.csv --plot a.svg --solver s.c --checkpoint c && glint resume c --steps 20");
    EXPECT(count_rows(read_text(s, "rows")) == 21);
    EXPECT_HAS(read_text(s, "picture"), "<svg");
    succeeds(s, "glint ensemble p.c --initial i.csv --step 1 --steps 2 -o a.csv --checkpoint c && "
                "glint resume c");
}

TEST(surroundings, processes_that_cannot_meet_do_not_share_a_file)
{
    const char *task =
        "SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1 glint ensemble kepler --sweep e=0:0.5:3 --steps 2";
    fails(s, 2, "srun --mpi=pmix", "%s -o map10.csv", task);
    EXPECT(!file_exists("map10.csv"));
    silently(s, "%s -o map01.csv", task);
    fails(s, 2, "another process is writing", "flock map01.csv glint run kepler -o map01.csv");
    EXPECT(count_rows(read_text(s, "map01.csv")) == 3);
}

static void require_mpi(void)
{
    if (!file_exists(BUILD_DIR "/glint-uninstalled/modules/mpi.so"))
        cr_skip_test("built without MPI");
}

TEST(surroundings, ranks_that_differ_are_refused)
{
    require_mpi();
    write_text(s, "0.csv", "q1\n0.4\n");
    write_text(s, "1.csv", "q1\n0.5\n");
    write_text(
        s, "job",
        "r=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}\n"
        "exec glint ensemble kepler -m gauss$((4 + 4 * r)) -p e=0.$r --until 1$r --initial $r.csv "
        "--sweep p1=0:0.$r:3 --section q2=$r -o a.csv\n");
    fails(s, 2,
          "differ in the parameters, the initial state, the method, the step or the span, "
          "the rows of --initial, --section, --sweep;",
          MPIRUN " sh job");
    EXPECT(!file_exists("a.csv"));
}

/* The script hides the failure from the launcher. */
TEST(surroundings, a_rank_that_fails_ends_the_job)
{
    require_mpi();
    write_text(s, "job",
               "test ${OMPI_COMM_WORLD_RANK:-$PMI_RANK} = $1 || set 0\nshift\n"
               "glint ensemble kepler --sweep e=0:0.5:999 --steps 2 \"$@\"; exec sleep 200\n");
    fails(s, 2, "absent.csv", MPIRUN " sh job 1 --initial absent.csv");
    fails(s, 1, "No space left", MPIRUN " sh job 0 -o /dev/full");
}
