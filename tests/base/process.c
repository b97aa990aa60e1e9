#include "base/process.h"

#include "support/shell.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

static process_result run_script(scope *s, const char *script)
{
    const char *command[] = {"sh", "-c", script, NULL};
    return process_run(s, (strings){command, 3, 0}, json_from(s, "input"));
}

TEST(process, success_and_failure_are_known_with_sigchld_ignored)
{
    EXPECT(signal(SIGCHLD, SIG_IGN) != SIG_ERR);
    EXPECT(run_script(s, "exit 0").succeeded);
    EXPECT(!run_script(s, "exit 3").succeeded);
    EXPECT(!run_script(s, "kill -KILL $$").succeeded);
    EXPECT(signal(SIGCHLD, SIG_DFL) == SIG_IGN);
    succeeds(
        s,
        "glint new spring && env --ignore-signal=CHLD glint run spring.c --steps 9 --plot p.svg");
}

TEST(process, a_child_does_not_inherit_an_ignored_sigpipe)
{
    EXPECT(signal(SIGPIPE, SIG_IGN) != SIG_ERR);
    EXPECT(!run_script(s, "kill -PIPE $$").succeeded);
}

TEST(process, words_are_not_interpreted)
{
    const char *command[] = {"printf", "%s|", "$(touch ran) `touch ran`; *", "", NULL};
    const process_result result = process_run(s, (strings){command, 4, 0}, (text){0});
    EXPECT(!strcmp(result.output.bytes, "$(touch ran) `touch ran`; *||"));
}

TEST(process, any_of_our_standard_streams_may_be_closed)
{
    for (int closed = 1; closed < 8; closed++) {
        int saved[3];
        for (int d = 0; d < 3; d++) {
            saved[d] = fcntl(d, F_DUPFD_CLOEXEC, 3);
            if (closed >> d & 1)
                close(d);
        }
        const process_result result = run_script(s, "cat; printf error >&2");
        for (int d = 0; d < 3; d++) {
            dup2(saved[d], d);
            close(saved[d]);
        }
        EXPECT(result.succeeded && !strcmp(result.output.bytes, "input") &&
                   !strcmp(result.errors.bytes, "error"),
               "%d", closed);
    }
}
