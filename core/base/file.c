#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void close_descriptor(void *descriptor)
{
    close((int)(intptr_t)descriptor);
}

void file_close_later(scope *s, int descriptor)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): boxing it could fail and leak it */
    scope_defer(s, close_descriptor, (void *)(intptr_t)descriptor);
}

text file_read(scope *s, const char *path, size_t limit)
{
    scope *reading = scope_at(s, path);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        refuse(reading, "%s", strerror(errno));
    file_close_later(reading, descriptor);

    struct stat status;
    const size_t size = fstat(descriptor, &status) ? 0 : (size_t)status.st_size;
    text content = {.owner = s};
    if (size <= limit)
        content.bytes = scope_reserve(s, NULL, &content.capacity, size + 1, 1);
    for (;;) {
        if (size > limit || content.length > limit)
            refuse(reading, "the file is larger than the limit of %zu MiB", limit >> 20);
        char chunk[1 << 14];
        const ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count == 0)
            break;
        if (count > 0)
            text_append(&content, chunk, (size_t)count);
        else if (errno != EINTR)
            refuse(reading, "%s", strerror(errno));
    }
    scope_close(reading);
    return content;
}

bool file_write_all(int descriptor, const void *bytes, size_t count)
{
    for (const char *next = bytes; count;) {
        const ssize_t written = write(descriptor, next, count);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            next += written;
            count -= (size_t)written;
        }
    }
    return true;
}

/* A folder may be writable and not readable, and some file systems cannot sync one. */
void file_sync_name(scope *s, const char *path)
{
    scope *work = scope_child(s);
    const int folder =
        open(path_folder(work, path_absolute(work, path)), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0)
        file_close_later(work, folder);
    if (folder >= 0 && fsync(folder) && (errno == EIO || errno == ENOSPC || errno == EDQUOT))
        fail(s, GLINT_FAILED, "cannot write %s: %s", path, strerror(errno));
    scope_close(work);
}

/* A device or a pipe is written to, not replaced. */
static void write_special(scope *s, const char *path, const void *bytes, size_t count)
{
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor >= 0)
        file_close_later(s, descriptor);
    if (descriptor < 0 || !file_write_all(descriptor, bytes, count))
        fail(s, GLINT_FAILED, "cannot write %s: %s", path, strerror(errno));
}

static void write_and_rename(scope *s, const char *path, const void *bytes, size_t count,
                             const struct stat *old)
{
    const char *target = path_absolute(s, path);
    const char *draft = text_of(s, "%s.%ld.part", target, (long)gettid());
    unlink(draft);
    const int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    bool done = descriptor >= 0 && !(old && fchmod(descriptor, old->st_mode & 0777)) &&
                file_write_all(descriptor, bytes, count) && !fsync(descriptor) &&
                !rename(draft, target);
    const int cause = errno;
    if (descriptor >= 0)
        close(descriptor);
    if (!done) {
        unlink(draft);
        fail(s, GLINT_FAILED, "cannot write %s: %s", path, strerror(cause));
    }
    file_sync_name(s, target);
}

void file_replace(scope *s, const char *path, const void *bytes, size_t count)
{
    scope *writing = scope_child(s);
    struct stat old;
    const bool exists = !stat(path, &old);
    if (exists && !S_ISREG(old.st_mode))
        write_special(writing, path, bytes, count);
    else
        write_and_rename(writing, path, bytes, count, exists ? &old : NULL);
    scope_close(writing);
}

bool file_exists(const char *path)
{
    return !access(path, F_OK);
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_stem(scope *s, const char *path)
{
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return text_slice(s, name, dot && dot != name ? (size_t)(dot - name) : strlen(name));
}

const char *path_folder(scope *s, const char *path)
{
    const size_t length = (size_t)(path_name(path) - path);
    return length == 0 ? "." : text_slice(s, path, length > 1 ? length - 1 : 1);
}

static const char *resolved(scope *s, const char *path)
{
    char *whole = realpath(path, NULL);
    if (whole)
        scope_defer(s, free, whole);
    else if (errno == ENOMEM)
        fail_out_of_memory(s);
    return whole;
}

const char *path_absolute(scope *s, const char *path)
{
    const char *whole = resolved(s, path);
    if (whole)
        return whole;
    /* A link may name a file that is yet to be written. */
    char link[PATH_MAX];
    const ssize_t length = errno == ENOENT ? readlink(path, link, sizeof link) : 0;
    if (length > 0) {
        const char *target = text_slice(s, link, (size_t)length);
        return path_absolute(s, *target == '/' ? target
                                               : text_of(s, "%s/%s", path_folder(s, path), target));
    }
    const char *folder = resolved(s, path_folder(s, path));
    return folder ? text_of(s, "%s/%s", folder, path_name(path)) : path;
}

const char *path_xdg(scope *s, const char *variable, const char *fallback)
{
    const char *folder = getenv(variable), *home = getenv("HOME");
    if (folder && folder[0] == '/')
        return folder;
    return home && home[0] == '/' ? text_of(s, "%s/%s", home, fallback) : NULL;
}
