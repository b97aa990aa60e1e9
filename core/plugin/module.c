#include "plugin/module.h"

#include "base/file.h"

#include <dlfcn.h>
#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <link.h>
#include <ltdl.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* libltdl has global state and no lock of its own. */
static pthread_mutex_t loader_lock = PTHREAD_MUTEX_INITIALIZER;

static void unload(void *handle)
{
    pthread_mutex_lock(&loader_lock);
    lt_dlclose(handle);
    lt_dlexit();
    pthread_mutex_unlock(&loader_lock);
}

/* The system's loader maps a truncated file and then dies of SIGBUS. */
static void check_complete(scope *s, const char *path)
{
    scope *reading = scope_child(s);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        refuse(s, "%s", strerror(errno));
    file_close_later(reading, descriptor);
    ElfW(Ehdr) header;
    struct stat status;
    if (read(descriptor, &header, sizeof header) != sizeof header ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || fstat(descriptor, &status))
        refuse(s, "not a shared object");
    if (header.e_shoff + (size_t)header.e_shnum * header.e_shentsize > (size_t)status.st_size)
        refuse(s, "the shared object is cut short; build it again");
    scope_close(reading);
}

/* libltdl reports every failure as "file not found", and binds lazily, so that an undefined
 * function would kill the host at its first call. Opening the file with RTLD_NOW first gives the
 * real reason. */
static lt_dlhandle load(const char *path, char *reason, size_t size)
{
    void *probe = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!probe) {
        format_into(reason, size, "%s", dlerror());
        return NULL;
    }
    lt_dlhandle handle = NULL;
    if (!lt_dlinit() && !(handle = lt_dlopen(path)))
        lt_dlexit();
    if (!handle)
        format_into(reason, size, "libltdl cannot open it: %s", strerror(errno));
    dlclose(probe);
    return handle;
}

bool module_forbidden_at(const char *path)
{
    struct statvfs mounted;
    return !statvfs(path, &mounted) && mounted.f_flag & ST_NOEXEC;
}

const void *module_symbol(scope *s, const char *path, const char *symbol)
{
    scope *at = scope_at(s, path);
    check_complete(at, path);
    if (module_forbidden_at(path))
        refuse(at, "cannot load the plugin: its file system is mounted noexec; move it to another");
    const char *whole_path = path_absolute(at, path);

    /* A plugin built with -Ofast makes the whole process flush subnormals as it loads. */
    fenv_t environment;
    char reason[1024];
    fegetenv(&environment);
    pthread_mutex_lock(&loader_lock);
    lt_dlhandle handle = load(whole_path, reason, sizeof reason);
    const void *address = handle ? lt_dlsym(handle, symbol) : NULL;
    pthread_mutex_unlock(&loader_lock);
    fesetenv(&environment);

    if (!handle) {
        const size_t named = strlen(whole_path);
        refuse(at, "cannot load the plugin: %s",
               !strncmp(reason, whole_path, named) && reason[named] == ':' ? reason + named + 2
                                                                           : reason);
    }
    scope_defer(s, unload, handle);
    return address;
}

typedef struct inquiry {
    scope *scope;
    const char *path, *symbol;
    bool found;
} inquiry;

static void inquire(void *context)
{
    inquiry *q = context;
    q->found = module_symbol(q->scope, q->path, q->symbol);
}

bool module_has(scope *s, const char *path, const char *symbol)
{
    inquiry q = {s, path, symbol, false};
    scope_try(s, inquire, &q, NULL);
    return q.found;
}

void module_copy_table(scope *s, void *own, size_t own_size, int own_version, const void *table)
{
    struct {
        int version;
        size_t size;
    } header;
    memcpy(&header, table, sizeof header);
    if (header.version < 1 || header.size < sizeof header)
        refuse(s, "the table does not start with its version and size");
    if (header.version > own_version)
        refuse(s,
               "built for interface version %d, but this glint knows only up to %d; upgrade glint",
               header.version, own_version);
    memcpy(own, table, header.size < own_size ? header.size : own_size);
}
