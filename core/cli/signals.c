#include "cli/signals.h"

#include "base/clock.h"
#include "base/file.h"
#include "cli/progress.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

volatile sig_atomic_t interruption;
static char suspects[2048];
static _Atomic pid_t forbidden_to_exit; /* a plugin's child may */
static table_file *_Atomic open_table;

/* A launcher may pass on a signal that the terminal has sent to all, so a quick second is the same.
 */
static void on_interrupt(int number)
{
    static double first;
    if (first == 0)
        first = clock_seconds();
    else if (clock_seconds() > first + 2)
        _exit(128 + number);
    interruption = number;
}

/* A scheduler's warning, which may repeat, as SIGXCPU does every second. */
static void on_notice(int number)
{
    if (!interruption)
        interruption = number;
}

void catch_interrupts(void)
{
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    static const int notices[] = {SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
    for (size_t i = 0; i < COUNT_OF(notices); i++) {
        struct sigaction present;
        if (!sigaction(notices[i], NULL, &present) && present.sa_handler != SIG_IGN)
            sigaction(notices[i],
                      &(struct sigaction){.sa_handler = on_notice, .sa_flags = SA_RESTART}, NULL);
    }
}

/* Of threads that fail together, one reports and ends the process, and the others wait for that. */
static void take_last_word(void)
{
    static atomic_flag taken = ATOMIC_FLAG_INIT;
    static _Thread_local bool mine;
    while (!mine && atomic_flag_test_and_set(&taken))
        pause();
    mine = true;
}

static void on_crash(int number)
{
    take_last_word();
    const char *parts[] = {"glint: crashed (", sigdescr_np(number), "), most likely in ", suspects,
                           "\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        file_write_all(STDERR_FILENO, parts[i], strlen(parts[i]));
    _exit(GLINT_FAILED);
}

/* The spare stack is for a handler, and lasts as long as the process, as the threads do. */
void watch_thread(void)
{
    const size_t size = 1 << 16;
    stack_t present;
    if (sigaltstack(NULL, &present) || !(present.ss_flags & SS_DISABLE))
        return;
    void *spare = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (spare != MAP_FAILED)
        sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = size}, NULL);
}

void suspect_plugin(const char *kind, const char *name)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    const size_t used = strlen(suspects);
    format_into(suspects + used, sizeof suspects - used, "%sthe %s plugin %s", used ? " or " : "",
                kind, name);
    watch_thread();
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &(struct sigaction){.sa_handler = on_crash, .sa_flags = SA_ONSTACK},
                  NULL);
}

static void give_up(int unused)
{
    (void)unused;
    _exit(GLINT_FAILED);
}

/* The usual clean-up will not run, and a plugin's reason for stopping may be in a buffer. That may
 * be locked for good, if it stopped in the middle of a write. */
static void flush_last_words(void)
{
    (void)signal(SIGALRM, give_up);
    alarm(2);
    (void)fflush(NULL);
    void *fortran = dlopen("libgfortran.so.5", RTLD_LAZY | RTLD_NOLOAD);
    void *address = fortran ? dlsym(fortran, "_gfortran_flush_i4") : NULL;
    void (*flush_unit)(const int *);
    memcpy((void *)&flush_unit, (const void *)&address, sizeof flush_unit);
    if (flush_unit)
        flush_unit(NULL); /* all of them */
}

/* Each call of exit uses up a handler, so this one puts itself back for the next thread. */
static void on_early_exit(void)
{
    if (forbidden_to_exit != getpid())
        return;
    (void)atexit(on_early_exit);
    take_last_word();
    table_file *table = open_table;
    const bool kept = !table || table_file_rescue(table);
    progress_erase();
    (void)fprintf(stderr, "glint: ended early by a call of exit or stop, most likely in %s%s\n",
                  *suspects ? suspects : "a plugin", kept ? "" : "; the last rows are lost");
    flush_last_words();
    _exit(GLINT_FAILED);
}

void forbid_exit(void)
{
    enum { THREADS_AT_ONCE = 16 };
    forbidden_to_exit = getpid();
    for (int i = 0; i < THREADS_AT_ONCE; i++)
        (void)atexit(on_early_exit);
    (void)at_quick_exit(on_early_exit);
}

void allow_exit(void)
{
    forbidden_to_exit = 0;
}

static void forget_table(void *unused)
{
    (void)unused;
    open_table = NULL;
}

void rescue_at_exit(scope *s, table_file *table)
{
    scope_defer(s, forget_table, table);
    open_table = table;
}
