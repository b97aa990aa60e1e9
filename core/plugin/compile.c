/* The recipe (source, compiler, flags, environment and processor) names a list of the files that
 * went into the last build. The recipe and the state of those files together name the shared
 * object. */
#include "plugin/compile.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/process.h"
#include "base/search.h"
#include "equations/generate.h"
#include "folders.h"
#include "ode/ode.h"
#include "plugin/cache.h"
#include "plugin/inputs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <time.h>
#include <xxhash.h>

#ifdef __x86_64__
#include <cpuid.h>
#endif

enum { LARGEST_SOURCE = 256 << 20 };

typedef struct recipe {
    const char *path, *cache, *headers;
    bool generated;
    text content, code;
    strings command;
    uint64_t key;
} recipe;

bool holds_equations(const char *path)
{
    return text_ends_with(path, ".json") || text_ends_with(path, ".ode");
}

bool is_source(const char *path)
{
    return holds_equations(path) || text_ends_with(path, ".c") || text_ends_with(path, ".cpp");
}

static text code_for(scope *s, const char *path, text content, plugin_reach reach, strings sizes)
{
    if (!holds_equations(path))
        return content;
    if (text_ends_with(path, ".ode")) {
        content = ode_translate(s, path, content);
        s = content.owner;
    }
    const equations e = equations_parse_sized(s, path, content, sizes);
    return generate_plugin(scope_at(s, path), &e, reach);
}

text read_source(scope *s, const char *path)
{
    return file_read(s, path, holds_equations(path) ? MAX_JSON_BYTES : LARGEST_SOURCE);
}

text source_text(scope *s, const char *path)
{
    return code_for(s, path, read_source(s, path), FOR_ANY_PROCESSOR, (strings){0});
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

/* The variables that tell a compiler where to look. An empty one is not the same as none. */
static uint64_t hash_environment(uint64_t hash)
{
    static const char *const variables[] = {
        "CPATH",       "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH",
        "LD_RUN_PATH", "COMPILER_PATH",  "GCC_EXEC_PREFIX"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *value = getenv(variables[i]);
        if (value)
            hash = hash_string(value, hash_string(variables[i], hash));
    }
    return hash;
}

/* Unlike machines may share a cache, and -march=native may hide in a wrapper of the compiler. */
static uint64_t hash_processor(uint64_t hash)
{
    const unsigned long abilities[] = {getauxval(AT_HWCAP), getauxval(AT_HWCAP2)};
#ifdef __x86_64__
    unsigned model[4] = {0}, features[4] = {0};
    __get_cpuid(1, &model[0], &model[1], &model[2], &model[3]);
    __get_cpuid_count(7, 0, &features[0], &features[1], &features[2], &features[3]);
    model[1] = 0; /* tells the cores apart */
    hash = XXH64(model, sizeof model, XXH64(features, sizeof features, hash));
#endif
    return XXH64(abilities, sizeof abilities, hash);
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
    const uint64_t hash = hash_string(whole, XXH64(r->code.bytes, r->code.length, 0));
    return hash_processor(hash_environment(hash));
}

static const char *list_path(scope *s, const recipe *r)
{
    return text_of(s, "%s/%016" PRIx64 ".inputs", r->cache, r->key);
}

/* Where the shared object belongs, given the files as they are now. */
static compiled place_for(scope *s, const recipe *r, text list)
{
    const input_hashes seeds = {r->key, XXH64(r->content.bytes, r->content.length, 0)},
                       hashes = inputs_hash(s, list, text_of(s, "%s/glint", r->headers), seeds);
    return (compiled){text_of(s, "%s/%016" PRIx64 ".so", r->cache, hashes.all), hashes.users};
}

/* `options` ends with NULL. */
static process_result run_compiler(scope *s, const recipe *r, const char *const *options)
{
    strings command = {0};
    for (size_t i = 0; i < r->command.count; i++)
        strings_add(s, &command, r->command.items[i]);
    while (*options)
        strings_add(s, &command, *options++);
    return process_run(s, command, r->generated ? r->code : (text){0});
}

static compiled build(scope *s, const recipe *r)
{
    const char *scratch = scratch_folder(s, r->cache);
    const char *object = text_of(s, "%s/plugin.so", scratch),
               *rule = text_of(s, "%s/plugin.d", scratch);
    struct timespec began;
    clock_gettime(CLOCK_REALTIME, &began);
    const process_result made = run_compiler(
        s, r,
        (const char *[]){"-o", object, "-MMD", "-MT", "plugin", "-MF", rule, "-Wl,-t,-t", NULL});
    if (!made.succeeded)
        refuse(s, "%s does not compile:\n%s", r->path, text_trim(s, made.errors.bytes));
    if (made.errors.length)
        warn(s, NOTE_INPUT, "the compiler says:\n%s", text_trim(s, made.errors.bytes));

    const process_result scanned =
        run_compiler(s, r, (const char *[]){"-M", "-MT", "plugin", "-w", NULL});
    const text list =
        inputs_list(s, &(build_record){r->command, file_read(s, rule, LARGEST_SOURCE).bytes,
                                       scanned.output.bytes, made.output.bytes});
    const compiled built = place_for(s, r, list);
    /* What was built from files that are unknown, or changed meanwhile, serves only this once. */
    if (!scanned.succeeded || inputs_changed_since(list, began))
        return (compiled){object, built.content_hash};
    cache_store(s, built.path, file_read(s, object, MAX_PLUGIN_BYTES));
    cache_store(s, list_path(s, r), list);
    return built;
}

static compiled compile(scope *s, const char *path, text content, plugin_reach reach, strings sizes)
{
    recipe r = {.path = path,
                .headers = shipped_folder(s, "include", INCLUDE_DIR),
                .generated = holds_equations(path),
                .content = content};
    scope *work = scope_child(s);
    r.code = code_for(work, path, r.content, reach, sizes);
    r.command = compiler_command(work, &r);
    r.key = recipe_key(work, &r);
    r.cache = cache_folder(s);
    const text list = cache_fetch(work, list_path(work, &r));
    compiled found = list.bytes ? place_for(s, &r, list) : (compiled){0};
    if (!found.path || !cache_fetch(work, found.path).bytes)
        found = build(s, &r);
    scope_close(work);
    return found;
}

compiled compile_content(scope *s, const char *path, text content, strings sizes, bool tangents)
{
    return compile(s, path, content, tangents ? FOR_RUN_WITH_TANGENTS : FOR_THIS_RUN, sizes);
}

compiled compile_portable(scope *s, const char *path)
{
    return compile(s, path, read_source(s, path), FOR_ANY_PROCESSOR, (strings){0});
}

compiled compile_cached(scope *s, const char *path)
{
    return compile_content(s, path, read_source(s, path), (strings){0}, false);
}
