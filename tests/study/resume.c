#include "base/random.h"
#include "support/shell.h"

static const char *const SETTINGS[] = {"-m suzuki",
                                       "-m 4123A --solver newton",
                                       "-m G6245 --solver anderson",
                                       "-m gauss8 --section q1=0",
                                       "-m 4124D --lyapunov",
                                       "-m lobatto3b --at 7,150.1"};

/* The summary, but for the time that it took. */
#define SUMMARY " --json | grep -v seconds"

TEST(resume, two_halves_give_the_bytes_of_the_whole)
{
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++) {
        const char *line = text_of(s, "glint run henon-heiles %s --every 7", SETTINGS[i]),
                   *kind = i % 2 ? "npy" : "csv";
        succeeds(s, "%s --until 300 -o a.%s --plot a.svg" SUMMARY " | grep -v rhs_ > a.json", line,
                 kind);
        succeeds(s,
                 "%s --until 160.1 -o b.%s --plot b.svg --checkpoint c && glint resume c --steps "
                 "900 && glint resume c --until 300" SUMMARY " | grep -v rhs_ | diff - a.json",
                 line, kind);
        succeeds(s, "cmp a.%s b.%s && cmp a.svg b.svg", kind, kind);
    }
    succeeds(
        s,
        "o='hires -m radau5 --step 0.3 --every 9'; glint run $o --until 300 -o a.csv && glint run "
        "$o --until 99 -o b.csv --checkpoint c && glint resume c --until 300 && cmp a.csv b.csv");
}

/* Stops the command several times, each a random while after it has saved. */
static void stop_and_resume(scope *s, const char *line, uint64_t *seed)
{
    static const char *const signals[] = {"INT", "KILL", "TERM", "KILL"};
    static const int statuses[] = {130, 137, 143, 137};
    succeeds(s, "rm -f c; %s -o a.csv > /dev/null", line);
    for (size_t stop = 0; stop < COUNT_OF(signals); stop++) {
        const char *command =
            stop ? "glint resume c"
                 : text_of(s, "%s -o b.csv --checkpoint c --checkpoint-every 0.003", line);
        const outcome ended =
            shell(s, text_of(s,
                             "touch -c -d @0 c; touch -d @9 old; %s & until test c -nt old || ! "
                             "kill -0 $!; do :; done; sleep %.3f; kill -%s $!; wait $!",
                             command, 0.015 * (1 + random_signed(seed)), signals[stop]));
        EXPECT(ended.status == statuses[stop] || ended.status == 0, "%d %s", ended.status,
               ended.err);
    }
    succeeds(s, "glint resume c && cmp a.csv b.csv");
}

TEST(resume, a_run_that_is_stopped_or_killed_at_random_ends_with_the_same_bytes)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++)
        stop_and_resume(s,
                        text_of(s, "glint run henon-heiles %s --steps %d --every 13", SETTINGS[i],
                                INSTRUMENTED ? 5000 : 60000),
                        &seed);
    stop_and_resume(s,
                    text_of(s, "glint run henon-heiles --tolerance 1e-12 --section q1=0 --until %d",
                            INSTRUMENTED ? 500 : 8000),
                    &seed);
    stop_and_resume(
        s,
        text_of(s, "glint ensemble kepler --tolerance 1e-12 --sweep e=0:0.9:200 --until %d",
                INSTRUMENTED ? 3 : 60),
        &seed);
    stop_and_resume(
        s,
        text_of(s, "glint ensemble henon-heiles --sweep q2=0:0.2:400 --steps %d --plot p.svg",
                INSTRUMENTED ? 200 : 3000),
        &seed);
}

TEST(resume, an_ensemble_does_not_redo_its_finished_orbits)
{
    write_plugin(s, "once.c",
                 "#include <stdlib.h>\n" RHS(
                     "if (getenv(\"AGAIN\")) abort(); f[0] = 1") "GLINT_PROBLEM(.dim = 1, .rhs = "
                                                                 "rhs, .step = 1, .until = 2);");
    write_text(s, "starts.csv", "y1\n1\n2\n");
    succeeds(s, "glint ensemble once.c --initial starts.csv -o a.csv --checkpoint c && cp a.csv "
                "b.csv && AGAIN=1 glint resume c && cmp a.csv b.csv");
    fails(s, 2, "cannot be moved", "glint resume c --until 3");
    fails(s, 2, "starts.csv has changed", "echo 3 >> starts.csv; glint resume c");
}

TEST(resume, after_a_full_disk_no_row_is_doubled_or_lost)
{
    succeeds(s, "glint run kepler --until 500 --every 3 -o a.csv");
    fails(s, 1, "cannot write b.csv",
          "ulimit -f 1000; glint run kepler --until 500 --every 3 -o b.csv --checkpoint c "
          "--checkpoint-every 0");
    fails(s, 1, "cannot write c", "cp c kept; (ulimit -f 1; glint resume c -o /dev/null)");
    succeeds(s, "cmp c kept && glint resume c && cmp a.csv b.csv && test $(ls | wc -l) = 4");
}

TEST(resume, refuses_damage_and_change_with_the_cause)
{
    succeeds(s, "mkdir d && cd d && glint new spring && glint new m --method && glint run spring.c "
                "-m m.json --step 0.01 --until 1 -o a.csv --checkpoint c && rm m.json && cd .. && "
                "mv d e && "
                "glint resume e/c --until 2 && mv e/* .");
    EXPECT(count_rows(read_text(s, "a.csv")) == 201);
    fails(s, 2, "checksum",
          "cp c bad; printf x | dd of=bad bs=1 seek=900 conv=notrunc; glint resume bad");
    fails(s, 2, "damaged", "head -c 500 c > bad; glint resume bad");
    fails(s, 2, "not a glint checkpoint", "glint resume a.csv");
    fails(s, 2, "past the end", "glint resume c --until 1");
    fails(s, 2, "cannot turn round", "glint resume c --until -1");
    fails(s, 2, "no picture", "glint resume c --plot p.png");
    EXPECT(count_rows(read_text(s, "a.csv")) == 201);
    fails(s, 2, "a.csv has changed", "sed -i 9d a.csv; glint resume c");
    EXPECT(count_rows(succeeds(s, "glint resume c --until 3 -o -")) == 101);
    fails(s, 2, "spring.c has changed since the checkpoint",
          "sed -i 's/= y.P./= 2 * y[P]/' spring.c; glint resume c");
}

TEST(resume, checkpoints_of_format_1_still_open)
{
    succeeds(s, "cp '%s'/* .", DATA("format-1"));
    const cJSON *run = glint_json(s, "resume run.ckpt --until 2*pi");
    EXPECT_NEAR(number_at(s, run, "y/2"), 0.4, 1e-6);
    EXPECT_NEAR(number_at(s, run, "y/3"), 0, 1e-4);
    EXPECT(count_rows(read_text(s, "run.csv")) == 8);
    EXPECT(number_at(s, glint_json(s, "resume ensemble.ckpt"), "orbits") == 3);
}

TEST(resume, a_checkpoint_goes_through_a_link_to_a_file_that_is_yet_to_be)
{
    succeeds(s, "mkdir here there && ln -s ../there/saved here/link && "
                "glint run kepler --until 1 --checkpoint here/link && test -L here/link");
    EXPECT(number_at(s, glint_json(s, "resume there/saved --until 2"), "t") == 2);
}
