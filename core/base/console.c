#include "base/console.h"

#include "base/file.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

__attribute__((weak)) int console_descriptor(void)
{
    return STDOUT_FILENO;
}

const char *console_path(scope *s)
{
    return text_of(s, "/dev/fd/%d", console_descriptor());
}

/* Links are followed one by one, since the last leads to whatever the descriptor has open. */
bool console_is_at(scope *s, const char *path)
{
    enum { MOST_LINKS = 40 };
    const char *descriptors = path_absolute(s, "/dev/fd"), *own = path_name(console_path(s));
    for (int links = 0; links < MOST_LINKS; links++) {
        const char *folder = path_absolute(s, path_folder(s, path));
        if (!strcmp(folder, descriptors))
            return !strcmp(path_name(path), "1") || !strcmp(path_name(path), own);
        char target[PATH_MAX] = "";
        if (readlink(path, target, sizeof target - 1) < 0)
            break;
        path = *target == '/' ? text_of(s, "%s", target) : text_of(s, "%s/%s", folder, target);
    }
    return false;
}

void console_write(scope *s, text content)
{
    if (!file_write_all(console_descriptor(), content.bytes, content.length))
        fail(s, GLINT_FAILED, "cannot write standard output: %s", strerror(errno));
}
