/* Time and memory for each unknown, as the problem grows. */
#include "bench.h"

#include "base/process.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* In a process of its own, so that the peak is that of its first run. That has no --json, which
 * would hold the final state as text. */
static void measure_size(scope *s, const contender *c)
{
    (void)fflush(stdout);
    const pid_t child = fork();
    if (child != 0) {
        waitpid(child, NULL, 0);
        return;
    }
    process_run(s, text_split(s, glint_command(s, c), " "), (text){0});
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    const result r = measure_once(s, c);
    printf("    n = %7.0f  %6.1f ns a mass and step  %6.1f MB  %5.1f evaluations a step  %s\n",
           c->task.size, 1e9 * r.seconds / c->task.size / (double)task_steps(c->task),
           (double)usage.ru_maxrss / 1024, r.evaluations / (double)task_steps(c->task),
           c->settings);
    (void)fflush(stdout);
    _exit(0);
}

void bench_scaling(scope *s)
{
    static const char *const settings[] = {"-m suzuki --solver fixed-point",
                                           "-m suzuki --solver newton", "-m gauss4 --solver newton",
                                           "-m verlet"};
    printf("fpu-chain, 30 steps:\n");
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        for (int size = 10000; size <= 1000000; size *= 10)
            measure_size(s,
                         &(contender){measure_glint, {"fpu-chain", 0.05, 1.5, size}, settings[i]});
}
