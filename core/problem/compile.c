/* The recipe (source, compiler and flags) names a list of the files that the source included. The
 * recipe and those files' contents together name the shared object. Both arrive in the cache by
 * renaming, so runs that race see whole files or none. */
#include "problem/compile.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/process.h"
#include "base/search.h"
#include "folders.h"
#include "problem/cache.h"
#include "problem/generate.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <xxhash.h>

enum { LARGEST_SOURCE = 256 << 20 };

typedef struct recipe {
    const char *path, *cache, *headers;
    bool generated;
    text content, code;
    strings command;
    uint64_t key;
} recipe;

bool is_source(const char *path)
{
    return text_ends_with(path, ".json") || text_ends_with(path, ".c") ||
           text_ends_with(path, ".cpp");
}

static text code_for(scope *s, const char *path, text content)
{
    if (!text_ends_with(path, ".json"))
        return content;
    const equations e = equations_parse(s, path, content);
    return generate_plugin(scope_at(s, path), &e);
}

static text read_source(scope *s, const char *path)
{
    return file_read(s, path, text_ends_with(path, ".json") ? MAX_JSON_BYTES : LARGEST_SOURCE);
}

text source_text(scope *s, const char *path)
{
    return code_for(s, path, read_source(s, path));
}

static void add_words(scope *s, strings *command, const char *variable, const char *fallback)
{
    const char *value = variable ? getenv(variable) : NULL;
    const strings words = text_split(s, value && *text_trim(s, value) ? value : fallback, " \t\n");
    for (size_t i = 0; i < words.count; i++)
        if (*words.items[i])
            strings_add(s, command, words.items[i]);
}

static strings compiler_command(scope *s, const recipe *r)
{
    const bool cpp = text_ends_with(r->path, ".cpp");
    strings command = {0};
    add_words(s, &command, cpp ? "CXX" : "CC", cpp ? "c++" : "cc");
    add_words(s, &command, NULL,
              "-O3 -fno-math-errno -fno-tree-slp-vectorize -DGLINT_VECTOR_MATH -shared -fPIC "
              "-fvisibility=hidden -Wl,-z,defs -I");
    strings_add(s, &command, r->headers);
    if (!r->generated)
        strings_add(s, &command, r->path[0] == '-' ? text_of(s, "./%s", r->path) : r->path);
    else
        add_words(s, &command, NULL, "-x c - -x none");
    add_words(s, &command, cpp ? "CXXFLAGS" : "CFLAGS", "");
    add_words(s, &command, "LDLIBS", "");
    strings_add(s, &command, "-lm");
    return command;
}

static uint64_t hash_string(const char *string, uint64_t seed)
{
    return XXH64(string, strlen(string) + 1, seed);
}

static uint64_t recipe_key(scope *s, const recipe *r)
{
    const char *compiler = process_find(s, r->command.items[0]);
    struct stat status;
    if (!compiler || stat(compiler, &status))
        refuse(
            s,
            "%s: the compiler '%s' was not found; install one (Debian: build-essential), or set CC",
            r->path, r->command.items[0]);
    /* Relative paths in the command, and in the list of included files, start in this folder. */
    const char *folder = r->generated ? "" : path_absolute(s, ".");
    const char *whole =
        text_of(s, "%s\n%s\n%s %jd %jd", folder, text_join(s, r->command, "\n"),
                path_absolute(s, compiler), (intmax_t)status.st_size, (intmax_t)status.st_mtime);
    return hash_string(whole, XXH64(r->code.bytes, r->code.length, 0));
}

/* The prerequisites of the first rule in make's syntax. */
static strings listed_files(scope *s, const char *rule)
{
    strings files = {0};
    text word = text_new(s);
    for (const char *c = rule + strcspn(rule, ":"); *c++;) {
        const bool continued = c[0] == '\\' && c[1] == '\n';
        if (*c && *c != ' ' && *c != '\n' && !continued) {
            c += (c[0] == '\\' && (c[1] == ' ' || c[1] == '#' || c[1] == '\t')) ||
                 (c[0] == '$' && c[1] == '$');
            text_append(&word, c, 1);
            continue;
        }
        if (word.length && strcmp(word.bytes, "-") != 0)
            strings_add(s, &files, word.bytes);
        word = text_new(s);
        if (*c == '\n')
            break;
        c += continued;
    }
    return files;
}

/* Where the shared object belongs, given the files as they are now; NULL if one is gone. */
static compiled place_for(scope *s, const recipe *r, const char *list)
{
    const strings files = listed_files(s, file_read(s, list, LARGEST_SOURCE).bytes);
    uint64_t all = r->key, users = XXH64(r->content.bytes, r->content.length, 0);
    for (size_t i = 0; i < files.count; i++) {
        if (!file_exists(files.items[i]))
            return (compiled){0};
        const text content = file_read(s, files.items[i], LARGEST_SOURCE);
        all = XXH64(content.bytes, content.length, all);
        if (strcmp(path_folder(s, files.items[i]), text_of(s, "%s/glint", r->headers)) != 0)
            users = XXH64(content.bytes, content.length, users);
    }
    return (compiled){text_of(s, "%s/%016" PRIx64 ".so", r->cache, all), users};
}

static bool changed_since(scope *s, const char *list, struct timespec began)
{
    const strings files = listed_files(s, file_read(s, list, LARGEST_SOURCE).bytes);
    struct stat status;
    for (size_t i = 0; i < files.count; i++)
        if (stat(files.items[i], &status) || status.st_ctim.tv_sec > began.tv_sec ||
            (status.st_ctim.tv_sec == began.tv_sec && status.st_ctim.tv_nsec > began.tv_nsec))
            return true;
    return false;
}

static void move(scope *s, const char *from, const char *to)
{
    if (rename(from, to))
        fail(s, GLINT_FAILED, "cannot write %s: %s", to, strerror(errno));
}

static compiled build(scope *s, const recipe *r, const char *list)
{
    const char *scratch = scratch_folder(s, r->cache);
    const char *object = text_of(s, "%s/plugin.so", scratch),
               *rule = text_of(s, "%s/plugin.d", scratch);
    strings command = r->command;
    const char *outputs[] = {"-o", object, "-MMD", "-MT", "plugin", "-MF", rule};
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        strings_add(s, &command, outputs[i]);
    struct timespec began;
    clock_gettime(CLOCK_REALTIME, &began);
    const process_result result = process_run(s, command, r->generated ? r->code : (text){0});
    if (!result.succeeded)
        refuse(s, "%s does not compile:\n%s", r->path, text_trim(s, result.errors.bytes));
    if (result.errors.length)
        warn(s, NOTE_INPUT, "the compiler says:\n%s", text_trim(s, result.errors.bytes));

    compiled built = place_for(s, r, rule);
    /* What was built from files that changed meanwhile serves this once, and is not kept. */
    if (!built.path || changed_since(s, rule, began))
        return (compiled){object, built.content_hash};
    move(s, object, built.path);
    move(s, rule, list);
    return built;
}

compiled compile_cached(scope *s, const char *path)
{
    recipe r = {.path = path,
                .headers = shipped_folder(s, "include", INCLUDE_DIR),
                .generated = text_ends_with(path, ".json"),
                .content = read_source(s, path)};
    scope *work = scope_child(s);
    r.code = code_for(work, path, r.content);
    r.command = compiler_command(work, &r);
    r.key = recipe_key(work, &r);
    r.cache = cache_folder(s);
    const char *list = text_of(work, "%s/%016" PRIx64 ".d", r.cache, r.key);
    compiled found = file_exists(list) ? place_for(s, &r, list) : (compiled){0};
    if (!found.path || !file_exists(found.path))
        found = build(s, &r, list);
    scope_close(work);
    return found;
}
