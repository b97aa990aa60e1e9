#include "base/archive.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

static const char MAGIC[] = "glint checkpoint ", VERSION_LINE[] = "1\n";
enum { HEADER_SIZE = sizeof MAGIC + sizeof VERSION_LINE - 2 };

archive *archive_new(scope *s)
{
    archive *a = NEW(s, archive, 1);
    *a = (archive){.scope = s, .content = text_new(s)};
    text_add(&a->content, "%s%s", MAGIC, VERSION_LINE);
    return a;
}

text archive_seal(archive *a)
{
    const uint64_t checksum = XXH64(a->content.bytes, a->content.length, 0);
    text_append(&a->content, &checksum, sizeof checksum);
    return a->content;
}

archive *archive_open(scope *s, text content)
{
    uint64_t checksum;
    if (strncmp(content.bytes, MAGIC, strlen(MAGIC)) != 0)
        refuse(s, "not a glint checkpoint");
    if (content.length < HEADER_SIZE + sizeof checksum)
        refuse(s, "the checkpoint is damaged: it is cut short");
    content.length -= sizeof checksum;
    memcpy(&checksum, content.bytes + content.length, sizeof checksum);
    if (checksum != XXH64(content.bytes, content.length, 0))
        refuse(s, "the checkpoint is damaged: its checksum does not match");
    if (strncmp(content.bytes + strlen(MAGIC), VERSION_LINE, strlen(VERSION_LINE)) != 0)
        refuse(s, "the checkpoint has a later format than this glint knows; upgrade glint");
    archive *a = NEW(s, archive, 1);
    *a = (archive){.scope = s, .restoring = true, .content = content};
    return a;
}

bool archive_resembles(const char *path)
{
    char start[sizeof MAGIC - 1];
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t count = descriptor < 0 ? -1 : read(descriptor, start, sizeof start);
    if (descriptor >= 0)
        close(descriptor);
    return count >= 0 && !memcmp(start, MAGIC, (size_t)count);
}

void archive_require(archive *a, bool sensible, const char *name)
{
    if (!sensible)
        refuse(a->scope, "the checkpoint is damaged: its record '%s' is missing or wrong", name);
}

static void put(archive *a, const char *name, const void *bytes, uint64_t size)
{
    text_append(&a->content, name, strlen(name) + 1);
    text_append(&a->content, &size, sizeof size);
    text_append(&a->content, bytes, size);
}

static const char *find(const archive *a, const char *wanted, uint64_t *size)
{
    const char *at = a->content.bytes + HEADER_SIZE, *end = a->content.bytes + a->content.length;
    for (const char *name_end; (name_end = memchr(at, 0, (size_t)(end - at)));) {
        if ((size_t)(end - name_end) <= sizeof *size)
            break;
        memcpy(size, name_end + 1, sizeof *size);
        const char *bytes = name_end + 1 + sizeof *size;
        if (*size > (size_t)(end - bytes))
            break;
        if (!strcmp(at, wanted))
            return bytes;
        at = bytes + *size;
    }
    return NULL;
}

bool archive_has(const archive *a, const char *name)
{
    uint64_t size;
    return !a->restoring || find(a, name, &size);
}

bool archive_optional(archive *a, const char *name, void *bytes, size_t size)
{
    if (!a->restoring) {
        put(a, name, bytes, size);
        return true;
    }
    uint64_t stored_size = 0;
    const char *stored = find(a, name, &stored_size);
    if (stored && stored_size == size && size)
        memcpy(bytes, stored, size);
    return stored && stored_size == size;
}

void archive_bytes(archive *a, const char *name, void *bytes, size_t size)
{
    archive_require(a, archive_optional(a, name, bytes, size), name);
}

void *archive_array(archive *a, const char *name, const void *items, size_t *count, size_t size)
{
    if (!a->restoring) {
        put(a, name, items, *count * size);
        return (void *)items;
    }
    uint64_t stored_size = 0;
    const char *stored = find(a, name, &stored_size);
    archive_require(a, stored && stored_size % size == 0, name);
    *count = stored_size / size;
    return scope_copy(a->scope, stored, *count, size);
}

void archive_strings(archive *a, const char *name, strings *list)
{
    text joined = text_new(a->scope);
    for (size_t i = 0; !a->restoring && i < list->count; i++)
        text_append(&joined, list->items[i], strlen(list->items[i]) + 1);
    const char *all = archive_array(a, name, joined.bytes, &joined.length, 1);
    if (!a->restoring)
        return;
    archive_require(a, !joined.length || !all[joined.length - 1], name);
    *list = (strings){0};
    for (size_t at = 0; at < joined.length; at += strlen(all + at) + 1)
        strings_add(a->scope, list, all + at);
}

void archive_string(archive *a, const char *name, const char **string)
{
    strings list = {.items = string, .count = 1};
    archive_strings(a, name, &list);
    archive_require(a, list.count == 1, name);
    *string = list.items[0];
}
