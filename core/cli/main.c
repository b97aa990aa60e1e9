#include "base/console.h"
#include "cli/arguments.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/streams.h"
#include "ensemble/cluster.h"

#include <gmp.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct invocation {
    scope *scope;
    int argc;
    char **argv; /* from the command's name on */
    glint_status status;
    bool collective; /* other ranks may be waiting for this one */
} invocation;

static void on_warning(void *unused, warning_kind kind, const char *message)
{
    (void)kind;
    (void)unused;
    print_warning(message);
}

/* GMP cannot be told of a failure, and would abort. */
static void *granted(void *memory)
{
    if (!memory) {
        (void)fputs("glint: out of memory\n", stderr);
        _exit(GLINT_FAILED);
    }
    return memory;
}

static void *allocate_number(size_t size)
{
    return granted(malloc(size));
}

static void *resize_number(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return granted(realloc(memory, size));
}

static command_function *function_of(command_id id)
{
    static command_function *const own[COMMAND_COUNT] = {[LIST] = command_list,
                                                         [NEW_FILE] = command_new,
                                                         [BUILD] = command_build,
                                                         [HELP] = command_help};
    return own[id] ? own[id] : command_study;
}

static void dispatch(void *context)
{
    invocation *call = context;
    scope *s = call->scope;
    if (call->argc < 1)
        refuse(s, "give a command, as in 'glint run kepler' ('glint --help' lists them)");
    if (!strcmp(call->argv[0], "--version") || !strcmp(call->argv[0], "-V")) {
        text line = text_new(s);
        text_add(&line, "glint %s\n", glint_version());
        console_write(s, line);
        return;
    }
    if (!strcmp(call->argv[0], "--help") || !strcmp(call->argv[0], "-h"))
        call->argv[0] = "help";
    call->collective = !strcmp(call->argv[0], command_names[ENSEMBLE]) ||
                       !strcmp(call->argv[0], command_names[RESUME]);
    options o = arguments_parse(s, call->argc, call->argv);
    streams_divert(s, &o);
    if (option_given(&o, OPT_HELP))
        console_write(s, arguments_help(s, o.command));
    else
        call->status = function_of(o.command)(s, &o);
}

static void end_job(void *context)
{
    const invocation *call = context;
    cluster_abort(call->scope, (int)call->status);
}

int main(int argc, char **argv)
{
    streams_occupy();
    /* A closed pipe or a limit on a file's size is an error to report, not a sudden end. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    /* Whatever a plugin does with setlocale or printf, the results stay as they are. They are
     * written to the descriptor, not to the stream. */
    uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
    stdout = stderr;
    mp_set_memory_functions(allocate_number, resize_number, NULL);
    forbid_exit();

    glint_error error = {GLINT_FAILED, "out of memory"};
    invocation call = {scope_open(on_warning, NULL), argc - 1, argv + 1, GLINT_OK};
    if (!call.scope || !scope_try(call.scope, dispatch, &call, &error)) {
        progress_erase();
        (void)fprintf(stderr, "glint: %s\n", error.message);
        call.status = error.status;
        allow_exit();
        if (call.scope && call.collective && !interruption)
            scope_try(call.scope, end_job, &call, NULL);
    }
    scope_close(call.scope);
    allow_exit();
    return interruption ? 128 + interruption : (int)call.status;
}
