#include "base/process.h"

#include "base/file.h"

#include <errno.h>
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

/* Unlike pipes, files in memory cannot fill up and leave both processes waiting. */
static int memory_file(scope *s)
{
    const int descriptor = memfd_create("glint", MFD_CLOEXEC);
    if (descriptor < 0)
        fail(s, GLINT_FAILED, "cannot make a temporary file: %s", strerror(errno));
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

/* Returns an error number. */
static int spawn(pid_t *child, strings command, const int streams[3])
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int stream = 0; stream < 3 && !error; stream++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
    if (!error)
        error =
            posix_spawnp(child, command.items[0], &actions, NULL, (char **)command.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

process_result process_run(scope *s, strings command, text input)
{
    scope *work = scope_child(s);
    const int streams[3] = {memory_file(work), memory_file(work), memory_file(work)};
    pid_t child = 0;
    const bool fed = file_write_all(streams[0], input.bytes, input.length) &&
                     lseek(streams[0], 0, SEEK_SET) == 0;
    const int error = fed ? spawn(&child, command, streams) : errno;
    if (error)
        fail(s, GLINT_FAILED, "cannot run %s: %s", command.items[0], strerror(error));
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    const process_result result = {status == 0, content_of(s, streams[1]),
                                   content_of(s, streams[2])};
    scope_close(work);
    return result;
}
