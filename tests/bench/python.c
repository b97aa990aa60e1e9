/* The parts that are written in Python. */
#include "bench.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* The script prints for itself, so that each row shows when it is ready. */
static void run_script(scope *s, const char *name)
{
    const char *python = getenv("PYTHON");
    const char *words[] = {python ? python : "python3",
                           text_of(s, "%s/tests/bench/python/%s", SOURCE_DIR, name), NULL};
    pid_t child = 0;
    int status = 0;
    (void)fflush(stdout);
    if (posix_spawnp(&child, words[0], NULL, NULL, (char *const *)words, environ) ||
        waitpid(child, &status, 0) < 0 || status)
        fail(s, GLINT_FAILED, "%s %s failed", words[0], words[1]);
}

void bench_peers(scope *s)
{
    run_script(s, "peers.py");
}

void bench_hard_orbits(scope *s)
{
    run_script(s, "hard_orbits.py");
}

void bench_planets(scope *s)
{
    run_script(s, "planets.py");
}

void bench_python(scope *s)
{
    run_script(s, "calls.py");
}
