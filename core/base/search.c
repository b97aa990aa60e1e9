#include "base/search.h"

#include "base/file.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Where this code was built, if it has not been installed. libtool keeps a library in .libs. */
static const char *build_folder(scope *s)
{
    static const char anchor = 0;
    Dl_info self;
    if (dladdr(&anchor, &self) && self.dli_fname && strstr(self.dli_fname, ".libs/libglint.so"))
        return text_of(s, "%s/..", path_folder(s, self.dli_fname));
    return path_folder(s, path_absolute(s, "/proc/self/exe"));
}

const char *shipped_folder(scope *s, const char *name, const char *installed)
{
    const char *built = text_of(s, "%s/glint-uninstalled/%s", build_folder(s), name);
    return file_exists(built) ? path_absolute(s, built) : installed;
}

static void add_user_folder(scope *s, strings *folders, const file_kind *kind, const char *folder)
{
    strings_add(s, folders, folder);
    strings_add(s, folders, text_of(s, "%s/%s", folder, kind->folder));
}

static strings search_folders(scope *s, const file_kind *kind)
{
    strings folders = {0};
    const char *variable = getenv("GLINT_PATH");
    const strings listed = text_split(s, variable ? variable : "", ":");
    for (size_t i = 0; i < listed.count; i++)
        if (*listed.items[i])
            add_user_folder(s, &folders, kind, listed.items[i]);
    const char *data = path_xdg(s, "XDG_DATA_HOME", ".local/share");
    if (data)
        add_user_folder(s, &folders, kind, text_of(s, "%s/glint", data));
    strings_add(s, &folders, shipped_folder(s, kind->folder, kind->installed));
    return folders;
}

static bool has_extension(const file_kind *kind, const char *path)
{
    for (const char *const *extension = kind->extensions; *extension; extension++)
        if (text_ends_with(path, *extension))
            return true;
    return false;
}

static int compare_names(const void *a, const void *b)
{
    return strverscmp(path_name(*(const char *const *)a), path_name(*(const char *const *)b));
}

static void close_folder(void *folder)
{
    closedir(folder);
}

static void add_files(scope *s, strings *files, const file_kind *kind, const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing && errno == ENOMEM)
        fail_out_of_memory(s);
    if (!listing)
        return;
    scope *reading = scope_child(s);
    scope_defer(reading, close_folder, listing);
    const size_t first = files->count;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (entry->d_name[0] != '.' && has_extension(kind, entry->d_name))
            strings_add(s, files, text_of(s, "%s/%s", folder, entry->d_name));
    scope_close(reading);
    /* By name, a source comes before the shared object that was built from it and may be stale. */
    if (files->count > first)
        qsort(files->items + first, files->count - first, sizeof *files->items, compare_names);
}

/* In order of precedence. */
static strings candidates(scope *s, const file_kind *kind)
{
    strings files = {0};
    const strings folders = search_folders(s, kind);
    for (size_t i = 0; i < folders.count; i++)
        add_files(s, &files, kind, folders.items[i]);
    return files;
}

strings search_built_in(scope *s, const file_kind *kind)
{
    strings names = {0};
    for (const char *const *name = kind->built_in; name && *name; name++)
        strings_add(s, &names, *name);
    return names;
}

const char *search_find(scope *s, const file_kind *kind, const char *wanted)
{
    if (strchr(wanted, '/') || has_extension(kind, wanted))
        return wanted;
    strings names = search_built_in(s, kind);
    const strings files = candidates(s, kind);
    for (size_t i = 0; i < files.count; i++) {
        const char *name = path_stem(s, files.items[i]);
        if (!text_same(name, wanted))
            strings_add(s, &names, name);
        else if (kind->owns(s, files.items[i]))
            return files.items[i];
    }
    if (strchr(wanted, '.') && file_exists(wanted)) {
        strings endings = {0};
        for (const char *const *extension = kind->extensions; *extension; extension++)
            strings_add(s, &endings, *extension);
        refuse(s, "the file '%s' exists, but the name of a %s's file must end in one of %s", wanted,
               kind->noun, text_join(s, endings, ", "));
    }
    for (const char *const *extension = kind->extensions; *extension; extension++)
        if (file_exists(text_of(s, "%s%s", wanted, *extension)))
            refuse(s, "no %s is named '%s'; for the file in this folder, write %s%s", kind->noun,
                   wanted, wanted, *extension);
    refuse(s, "no %s is named '%s'%s ('glint list %s' shows them all)", kind->noun, wanted,
           text_suggestion(s, wanted, names.items, names.count), kind->folder);
}

strings search_list(scope *s, const file_kind *kind)
{
    strings reachable = {0}, names = {0};
    const strings files = candidates(s, kind);
    for (size_t i = 0; i < files.count; i++) {
        const char *name = path_stem(s, files.items[i]);
        bool hidden = false;
        for (size_t j = 0; j < names.count; j++)
            hidden |= text_same(names.items[j], name);
        if (!hidden && kind->owns(s, files.items[i])) {
            strings_add(s, &reachable, files.items[i]);
            strings_add(s, &names, name);
        }
    }
    if (reachable.count)
        qsort(reachable.items, reachable.count, sizeof *reachable.items, compare_names);
    return reachable;
}
