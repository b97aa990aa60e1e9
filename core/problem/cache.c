#include "problem/cache.h"

#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void remove_folder(void *path)
{
    DIR *listing = opendir(path);
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        unlinkat(dirfd(listing), entry->d_name, 0);
    if (listing)
        closedir(listing);
    rmdir(path);
}

const char *scratch_folder(scope *s, const char *parent)
{
    char *path = text_of(s, "%s/glint-XXXXXX", parent);
    if (!mkdtemp(path))
        fail(s, GLINT_FAILED, "cannot make a folder in %s: %s", parent, strerror(errno));
    scope_defer(s, remove_folder, path);
    return path;
}

static void make_folders(scope *s, const char *path)
{
    if (mkdir(path, S_IRWXU) && errno == ENOENT && strlen(path) > 1) {
        make_folders(s, path_folder(s, path));
        mkdir(path, S_IRWXU);
    }
}

static bool is_private(const char *path)
{
    struct stat status;
    return !stat(path, &status) && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH)) && !access(path, W_OK);
}

const char *cache_folder(scope *s)
{
    const char *home = path_xdg(s, "XDG_CACHE_HOME", ".cache"), *temporary = getenv("TMPDIR");
    const char *folder = home ? text_of(s, "%s/glint", home) : NULL;
    if (folder)
        make_folders(s, folder);
    if (folder && is_private(folder))
        return folder;
    warn(s, NOTE_MACHINE, "compiling without a cache: %s",
         folder ? text_of(s, "%s must be a folder that you, and only you, can write to", folder)
                : "neither XDG_CACHE_HOME nor HOME is set");
    return scratch_folder(s, temporary && *temporary ? temporary : "/tmp");
}
