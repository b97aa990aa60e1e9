#include "cli/signals.h"

#include "base/clock.h"
#include "base/file.h"

#include <string.h>
#include <unistd.h>

volatile sig_atomic_t interruption;
static char suspects[2048];

/* A launcher may pass on a signal that the terminal has sent to all, so a quick second is the same.
 */
static void on_interrupt(int number)
{
    static double first;
    if (!interruption)
        first = clock_seconds();
    else if (clock_seconds() > first + 2)
        _exit(128 + number);
    interruption = number;
}

void catch_interrupts(void)
{
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static void on_crash(int number)
{
    const char *parts[] = {"glint: crashed (", sigdescr_np(number), "), most likely in ", suspects,
                           "\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        file_write_all(STDERR_FILENO, parts[i], strlen(parts[i]));
    _exit(GLINT_FAILED);
}

void suspect_plugin(const char *kind, const char *name)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    static char spare_stack[1 << 16]; /* a plugin may have overrun the usual one */
    const size_t used = strlen(suspects);
    format_into(suspects + used, sizeof suspects - used, "%sthe %s plugin %s", used ? " or " : "",
                kind, name);
    stack_t present;
    if (!sigaltstack(NULL, &present) && present.ss_flags & SS_DISABLE)
        sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &(struct sigaction){.sa_handler = on_crash, .sa_flags = SA_ONSTACK},
                  NULL);
}
