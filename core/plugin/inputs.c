/* Each entry of a list is a letter that says how the file is watched, its path, and a zero. */
#include "plugin/inputs.h"

#include "base/file.h"
#include "base/limits.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum { AS_USERS = 'u', BY_CONTENT = 'c', BY_STATUS = 's' };

static const char *next_entry(const char *entry)
{
    return entry + strlen(entry) + 1;
}

static void add_entry(text *list, char watch, const char *path)
{
    text_append(list, &watch, 1);
    text_append(list, path, strlen(path) + 1);
}

static bool is_file(const char *path, struct stat *status)
{
    return !stat(path, status) && S_ISREG(status->st_mode);
}

/* A file's status is quicker to get than its content. But some file systems count whole seconds,
 * so one that is new could change again and keep its times. */
static void watch(text *list, const char *path)
{
    enum { SETTLED_SECONDS = 3, LARGEST_READ = 4 << 20 };
    for (const char *entry = list->bytes; entry < list->bytes + list->length;
         entry = next_entry(entry))
        if (!strcmp(entry + 1, path))
            return;
    struct stat status;
    const bool fresh = is_file(path, &status) && status.st_size <= LARGEST_READ &&
                       status.st_ctime + SETTLED_SECONDS > time(NULL);
    add_entry(list, fresh ? BY_CONTENT : BY_STATUS, path);
}

static void watch_if_present(text *list, const char *path)
{
    struct stat status;
    if (is_file(path, &status))
        watch(list, path);
}

/* Adds the prerequisites of a rule in make's syntax, and returns what follows the rule. */
static const char *read_rule(scope *s, const char *rule, strings *files)
{
    text word = text_new(s);
    const char *c = rule + strcspn(rule, ":");
    while (*c && *c != '\n') {
        c += 1 + (c[0] == '\\' && c[1] == '\n');
        for (; *c && *c != ' ' && *c != '\n' && !(c[0] == '\\' && c[1] == '\n'); c++) {
            c += (c[0] == '\\' && (c[1] == ' ' || c[1] == '#' || c[1] == '\t')) ||
                 (c[0] == '$' && c[1] == '$');
            text_append(&word, c, 1);
        }
        if (word.length && strcmp(word.bytes, "-") != 0)
            strings_add(s, files, text_slice(s, word.bytes, word.length));
        word.length = 0;
    }
    return c;
}

/* A line is a file, or "archive(member)". The compiler's temporary objects are gone by now. */
static void watch_linked(text *list, const char *trace)
{
    const strings lines = text_split(list->owner, trace, "\n");
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i], *member = strrchr(line, '(');
        watch_if_present(list, line);
        if (member)
            watch_if_present(list, text_slice(list->owner, line, (size_t)(member - line)));
    }
}

/* Such as @options, or -Wl,--version-script=file. */
static void watch_named(text *list, strings command)
{
    for (size_t i = 1; i < command.count; i++) {
        const strings parts = text_split(list->owner, command.items[i], "@,=");
        for (size_t k = 0; k < parts.count; k++)
            watch_if_present(list, parts.items[k]);
    }
}

/* The values of an option, joined to it or not, and then those of a variable, if one is named. */
static strings values_of(scope *s, strings command, const char *option, const char *variable)
{
    strings values = {0};
    const size_t length = strlen(option);
    for (const char **word = command.items; *word; word++)
        if (!strncmp(*word, option, length) && ((*word)[length] || word[1]))
            strings_add(s, &values, (*word)[length] ? *word + length : word[1]);
    const char *setting = variable ? getenv(variable) : NULL;
    const strings folders = setting ? text_split(s, setting, ":") : (strings){0};
    for (size_t i = 0; i < folders.count; i++)
        strings_add(s, &values, *folders.items[i] ? folders.items[i] : ".");
    return values;
}

/* A new file earlier on a search path would take the place of the one that was found. */
static void watch_rivals(text *list, strings command, strings headers)
{
    scope *s = list->owner;
    const strings libraries = values_of(s, command, "-l", NULL),
                  for_libraries = values_of(s, command, "-L", "LIBRARY_PATH");
    for (size_t i = 0; i < for_libraries.count; i++)
        for (size_t k = 0; k < libraries.count; k++) {
            watch(list, text_of(s, "%s/lib%s.so", for_libraries.items[i], libraries.items[k]));
            watch(list, text_of(s, "%s/lib%s.a", for_libraries.items[i], libraries.items[k]));
        }
    strings for_headers = values_of(s, command, "-I", "CPATH");
    if (headers.count)
        strings_add(s, &for_headers, path_folder(s, headers.items[0]));
    for (size_t i = 0; i < for_headers.count; i++)
        for (size_t k = 0; k < headers.count; k++)
            watch(list, text_of(s, "%s/%s", for_headers.items[i], path_name(headers.items[k])));
}

text inputs_list(scope *s, const build_record *record)
{
    text list = text_new(s);
    strings users = {0}, included = {0};
    read_rule(s, record->users_rule, &users);
    for (size_t i = 0; i < users.count; i++)
        add_entry(&list, AS_USERS, users.items[i]);
    for (const char *rule = record->all_rules; *rule;)
        rule = read_rule(s, rule, &included);
    for (size_t i = 0; i < included.count; i++)
        watch(&list, included.items[i]);
    watch_linked(&list, record->trace);
    watch_named(&list, record->command);
    watch_rivals(&list, record->command, users);
    return list;
}

bool inputs_changed_since(text list, struct timespec moment)
{
    for (const char *entry = list.bytes; entry < list.bytes + list.length;
         entry = next_entry(entry)) {
        struct stat status;
        if (!is_file(entry + 1, &status)) {
            if (*entry != BY_STATUS)
                return true;
        } else if (status.st_ctim.tv_sec == moment.tv_sec ? status.st_ctim.tv_nsec > moment.tv_nsec
                                                          : status.st_ctim.tv_sec > moment.tv_sec) {
            return true;
        }
    }
    return false;
}

static uint64_t hash_status(const struct stat *status, uint64_t seed)
{
    const int64_t facts[] = {status->st_size,        (int64_t)status->st_ino,
                             status->st_mtim.tv_sec, status->st_mtim.tv_nsec,
                             status->st_ctim.tv_sec, status->st_ctim.tv_nsec};
    return XXH64(facts, sizeof facts, seed);
}

input_hashes inputs_hash(scope *s, text list, const char *own_folder, input_hashes seeds)
{
    input_hashes hashes = seeds;
    for (const char *entry = list.bytes; entry < list.bytes + list.length;
         entry = next_entry(entry)) {
        const char *path = entry + 1;
        struct stat status;
        hashes.all = XXH64(entry, strlen(entry), hashes.all);
        if (!is_file(path, &status))
            continue;
        if (*entry == BY_STATUS || access(path, R_OK)) {
            hashes.all = hash_status(&status, hashes.all);
            continue;
        }
        scope *reading = scope_child(s);
        const text content = file_read(reading, path, MAX_PLUGIN_BYTES);
        hashes.all = XXH64(content.bytes, content.length, hashes.all);
        if (*entry == AS_USERS && strcmp(path_folder(reading, path), own_folder) != 0)
            hashes.users = XXH64(content.bytes, content.length, hashes.users);
        scope_close(reading);
    }
    return hashes;
}
