#include "plugin/cache.h"

#include "base/file.h"
#include "base/limits.h"
#include "plugin/module.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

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

/* Why the folder, which is made if need be, cannot serve; or NULL. */
static const char *objection_to(scope *s, const char *folder)
{
    make_folders(s, folder);
    if (!is_private(folder))
        return text_of(s, "%s must be a folder that you, and only you, can write to", folder);
    if (module_forbidden_at(folder))
        return text_of(
            s, "%s is on a file system mounted noexec; set XDG_CACHE_HOME to a folder that is not",
            folder);
    return NULL;
}

const char *cache_folder(scope *s)
{
    const char *home = path_xdg(s, "XDG_CACHE_HOME", ".cache"), *variable = getenv("TMPDIR");
    const char *folder = home ? text_of(s, "%s/glint", home) : NULL,
               *temporary = variable && *variable ? variable : "/tmp";
    const char *objection =
        folder ? objection_to(s, folder) : "neither XDG_CACHE_HOME nor HOME is set";
    if (!objection)
        return folder;
    if (module_forbidden_at(temporary))
        fail(s, GLINT_FAILED,
             "compiled code cannot run from %s, which is mounted noexec, nor from the cache: %s",
             temporary, objection);
    warn(s, NOTE_MACHINE, "compiling without a cache: %s", objection);
    return scratch_folder(s, temporary);
}

void cache_store(scope *s, const char *path, text content)
{
    const uint64_t checksum = XXH3_64bits(content.bytes, content.length);
    text sealed = text_new(scope_child(s));
    text_append(&sealed, content.bytes, content.length);
    text_append(&sealed, &checksum, sizeof checksum);
    if (access(path, R_OK))
        unlink(path); /* or the new file would get its permissions */
    file_replace(s, path, sealed.bytes, sealed.length);
    scope_close(sealed.owner);
}

text cache_fetch(scope *s, const char *path)
{
    uint64_t checksum;
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode) || status.st_size > MAX_PLUGIN_BYTES ||
        access(path, R_OK))
        return (text){0};
    text content = file_read(s, path, MAX_PLUGIN_BYTES);
    if (content.length < sizeof checksum)
        return (text){0};
    content.length -= sizeof checksum;
    memcpy(&checksum, content.bytes + content.length, sizeof checksum);
    content.bytes[content.length] = 0;
    return checksum == XXH3_64bits(content.bytes, content.length) ? content : (text){0};
}
