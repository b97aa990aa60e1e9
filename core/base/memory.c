#include "base/memory.h"

#include "base/file.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

typedef struct cgroup_version {
    const char *file_system, *controller;
    const char *limit, *usage;     /* files */
    const char *active, *inactive; /* lines of memory.stat: cached files, which make way */
} cgroup_version;

static const cgroup_version VERSIONS[] = {
    {"cgroup", "memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_active_file ",
     "total_inactive_file "},
    {"cgroup2", "", "memory.max", "memory.current", "active_file ", "inactive_file "}};

static strings lines_of(scope *s, const char *folder, const char *name)
{
    enum { LARGEST_FILE = 64 << 20 };
    const char *path = text_of(s, "%s/%s", folder, name);
    return access(path, R_OK) ? (strings){0}
                              : text_split(s, file_read(s, path, LARGEST_FILE).bytes, "\n");
}

static double number_after(strings lines, const char *label, double otherwise)
{
    const size_t length = strlen(label);
    for (size_t i = 0; i < lines.count; i++)
        if (!strncmp(lines.items[i], label, length)) {
            char *end;
            const double number = (double)strtoull(lines.items[i] + length, &end, 10);
            return end == lines.items[i] + length ? otherwise : number;
        }
    return otherwise;
}

static bool lists(scope *s, const char *between_commas, const char *item)
{
    return strstr(text_of(s, ",%s,", between_commas), text_of(s, ",%s,", item));
}

/* Each line is "number:controllers:path". */
static const char *own_group(scope *s, strings groups, const cgroup_version *version)
{
    for (size_t i = 0; i < groups.count; i++) {
        const strings fields = text_split(s, groups.items[i], ":");
        if (fields.count >= 3 && lists(s, fields.items[1], version->controller))
            return groups.items[i] + strlen(fields.items[0]) + strlen(fields.items[1]) + 2;
    }
    return NULL;
}

static double room_in_group(scope *s, const char *folder, const cgroup_version *version)
{
    const double limit = number_after(lines_of(s, folder, version->limit), "", INFINITY);
    if (limit > 0x1p62)
        return INFINITY;
    const strings details = lines_of(s, folder, "memory.stat");
    const double held = number_after(lines_of(s, folder, version->usage), "", 0) -
                        number_after(details, version->active, 0) -
                        number_after(details, version->inactive, 0);
    return limit - fmax(held, 0);
}

/* A line of mountinfo is "id parent device top folder ... - type source options". A container
 * sees only the groups below some `top`. The limit of every group above ours binds us too. */
static double room_in_mount(scope *s, const char *root, const char *mount, const char *group,
                            const cgroup_version *version)
{
    const char *tail = strstr(mount, text_of(s, " - %s ", version->file_system));
    if (!tail || (*version->controller && !lists(s, strrchr(tail, ' ') + 1, version->controller)))
        return INFINITY;
    const strings fields = text_split(s, mount, " ");
    if (fields.count < 5)
        return INFINITY;
    const size_t hidden = strcmp(fields.items[3], "/") ? strlen(fields.items[3]) : 0;
    if (strncmp(group, fields.items[3], hidden) != 0 || (group[hidden] && group[hidden] != '/'))
        return INFINITY;
    double room = INFINITY;
    for (const char *below = group + hidden;; below = path_folder(s, below)) {
        const char *folder = text_of(s, "%s%s%s", root, fields.items[4], below);
        room = fmin(room, room_in_group(s, folder, version));
        if (strlen(below) <= 1)
            return room;
    }
}

static double room_in_groups(scope *s, const char *root)
{
    const strings groups = lines_of(s, root, "proc/self/cgroup"),
                  mounts = lines_of(s, root, "proc/self/mountinfo");
    double room = INFINITY;
    for (const cgroup_version *v = VERSIONS; v < VERSIONS + COUNT_OF(VERSIONS); v++) {
        const char *group = own_group(s, groups, v);
        for (size_t i = 0; group && i < mounts.count; i++)
            room = fmin(room, room_in_mount(s, root, mounts.items[i], group, v));
    }
    return room;
}

static double resource_limit(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) ? INFINITY : (double)limit.rlim_cur;
}

double memory_room(scope *s, const char *root)
{
    scope *work = scope_child(s);
    const strings status = lines_of(work, root, "proc/self/status");
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double room = room_in_groups(work, root);
    room = fmin(room, physical - 1024 * number_after(status, "VmRSS:", 0));
    room = fmin(room, resource_limit(RLIMIT_AS) - 1024 * number_after(status, "VmSize:", 0));
    room = fmin(room, resource_limit(RLIMIT_DATA) - 1024 * number_after(status, "VmData:", 0));
    scope_close(work);
    return fmax(room, 0);
}

static void end_turn(void *lock)
{
    pthread_mutex_unlock(lock);
}

void memory_take_turn(scope *s)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    scope_defer(s, end_turn, &lock);
}
