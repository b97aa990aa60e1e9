#include "base/process.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

const char *process_find(scope *s, const char *program)
{
    if (strchr(program, '/'))
        return access(program, X_OK) ? NULL : program;
    const char *variable = getenv("PATH");
    const strings folders = text_split(s, variable ? variable : "/usr/bin:/bin", ":");
    for (size_t i = 0; i < folders.count; i++) {
        const char *path = text_of(s, "%s/%s", folders.items[i], program);
        if (*folders.items[i] && !access(path, X_OK))
            return path;
    }
    return NULL;
}

/* The child's descriptors. */
enum { INPUT, OUTPUT, ERRORS, VERDICT, STREAMS };

/* Unlike pipes, files in memory cannot fill up and leave both processes waiting. The descriptor is
 * above the child's, even if ours are closed, so that handing over one cannot overwrite another. */
static int memory_file(scope *s)
{
    const int first = memfd_create("glint", MFD_CLOEXEC);
    const int descriptor = first < 0 ? first : fcntl(first, F_DUPFD_CLOEXEC, STREAMS),
              cause = errno;
    if (first >= 0)
        close(first);
    if (descriptor < 0)
        fail(s, GLINT_FAILED, "cannot make a temporary file: %s", strerror(cause));
    file_close_later(s, descriptor);
    return descriptor;
}

static text content_of(scope *s, int descriptor)
{
    text content = text_new(s);
    char chunk[1 << 14];
    for (ssize_t count;
         (count = pread(descriptor, chunk, sizeof chunk, (off_t)content.length)) > 0;)
        text_append(&content, chunk, (size_t)count);
    return content;
}

/* A child inherits what we ignore or block. SIGHUP and SIGINT stay as they are, for nohup. */
static void restore_signals(posix_spawnattr_t *attributes)
{
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(attributes, &signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    posix_spawnattr_setsigdefault(attributes, &signals);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
}

/* Returns an error number. */
static int spawn(pid_t *child, strings command, const int streams[STREAMS])
{
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_t actions;
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    restore_signals(&attributes);
    error = posix_spawn_file_actions_init(&actions);
    if (!error) {
        for (int stream = 0; stream < STREAMS && !error; stream++)
            error = posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
        if (!error)
            error = posix_spawn(child, command.items[0], &actions, &attributes,
                                (char **)command.items, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* A child's status is lost if our host ignores SIGCHLD or reaps every child, and a library may not
 * change that. So a shell waits for the command, and writes to VERDICT if it succeeds. The words
 * are the shell's arguments, which it never interprets. */
static strings with_witness(scope *s, strings command)
{
    static const char *const witness[] = {"/bin/sh", "-c", "(exec \"$@\" 3>&-) && echo >&3", "sh"};
    strings whole = {0};
    for (size_t i = 0; i < COUNT_OF(witness); i++)
        strings_add(s, &whole, witness[i]);
    for (size_t i = 0; i < command.count; i++)
        strings_add(s, &whole, command.items[i]);
    return whole;
}

process_result process_run(scope *s, strings command, text input)
{
    scope *work = scope_child(s);
    int streams[STREAMS];
    for (int stream = 0; stream < STREAMS; stream++)
        streams[stream] = memory_file(work);
    pid_t child = 0;
    const bool fed = file_write_all(streams[INPUT], input.bytes, input.length) &&
                     lseek(streams[INPUT], 0, SEEK_SET) == 0;
    const int error = fed ? spawn(&child, with_witness(work, command), streams) : errno;
    if (error)
        fail(s, GLINT_FAILED, "cannot run %s: %s", command.items[0], strerror(error));
    /* However the child is reaped, this ends only once it has exited. */
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    const process_result result = {content_of(work, streams[VERDICT]).length > 0,
                                   content_of(s, streams[OUTPUT]), content_of(s, streams[ERRORS])};
    scope_close(work);
    return result;
}
