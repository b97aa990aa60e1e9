/* Equations files with arrays: the time to compile them, and their speed beside plugins. */
#include "bench.h"

#include "base/clock.h"
#include "base/process.h"

#include <stdio.h>

/* A run of one step, with no cache. */
static void time_first_run(scope *s, const char *arguments)
{
    const char *line = text_of(s,
                               "env XDG_CACHE_HOME=/dev/null ./glint run %s -m verlet --step 0.01 "
                               "--until 0.01",
                               arguments);
    const double began = clock_seconds();
    if (!process_run(s, text_split(s, line, " "), (text){0}).succeeded)
        fail(s, GLINT_FAILED, "%s failed", line);
    printf("    %8.4f s to compile and take a step\n", clock_seconds() - began);
}

void bench_arrays(scope *s)
{
    static const char *const methods[] = {"-m verlet", "-m 4124D", "-m gauss8"};
    const char *data = SOURCE_DIR "/tests/data";
    const struct {
        const char *title, *file;
        task plugin;
    } rows[] = {
        {"a chain of 1e5 masses", "chain.json", {"fpu-chain", 0.05, 5, 1e5}},
        {"64 bodies", "bodies.json", {text_of(s, "%s/bodies.c", data), 0.02, 100}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        task typed = rows[i].plugin;
        typed.problem = text_of(s, "%s/%s", data, rows[i].file);
        printf("%s:\n", rows[i].title);
        time_first_run(s, typed.size > 0 ? text_of(s, "%s -p n=%.0f", typed.problem, typed.size)
                                         : typed.problem);
        for (size_t m = 0; m < COUNT_OF(methods); m++)
            race(s, "its file, against its plugin",
                 &(contender){measure_glint, rows[i].plugin, methods[m]},
                 &(contender){measure_glint, typed, methods[m]});
    }
}
