#include "method/method_file.h"

#include "analysis/rounding.h"
#include "base/file.h"
#include "base/limits.h"
#include "folders.h"
#include "method/composition.h"
#include "method/forms.h"

#include <string.h>

static bool is_method_file(scope *s, const char *path)
{
    return !json_file_has(s, path, (const char *[]){"equations", "hamiltonian", NULL});
}

const file_kind method_files = {.noun = "method",
                                .folder = "methods",
                                .installed = METHOD_DIR,
                                .extensions = (const char *const[]){".json", NULL},
                                .owns = is_method_file};

static void refuse_other_kinds(scope *s, const cJSON *root)
{
    const cJSON *tag = json_member(root, "tag");
    if (json_member(root, "implicit") || json_member(root, "explicit"))
        refuse(s, "this is an additive (IMEX) method, with two tableaux; it is not a general "
                  "linear method");
    if (cJSON_IsString(tag) && text_same(tag->valuestring, "expRK"))
        refuse(s, "this is an exponential method, whose coefficients are functions of the "
                  "Jacobian; it is not a general linear method");
    if (json_member(root, "equations") || json_member(root, "hamiltonian"))
        refuse(s, "this file holds a problem, not a method");
}

static verdict read_claim(scope *s, const cJSON *root, const char *key)
{
    const cJSON *claim = json_member(root, key);
    if (claim && !cJSON_IsBool(claim))
        refuse(s, "\"%s\" must be true or false, not %s", key, json_kind(claim));
    return !claim ? UNDECIDED : cJSON_IsTrue(claim) ? HOLDS : FAILS;
}

/* How a file was reached. */
typedef struct origin {
    const char *path, *settings; /* the settings followed its name; or NULL */
    int depth;                   /* among compositions */
} origin;

/* A file beside a composition comes first, so that the two can move together. */
static const char *find_file(scope *s, const char *composition, const char *wanted)
{
    const char *slash = strrchr(composition, '/');
    if (slash && wanted[0] != '/') {
        const char *beside = text_of(s, "%.*s/%s%s", (int)(slash - composition), composition,
                                     wanted, text_ends_with(wanted, ".json") ? "" : ".json");
        if (strcmp(beside, composition) != 0 && file_exists(beside))
            return beside;
    }
    return search_find(s, &method_files, wanted);
}

typedef struct inquiry {
    scope *scope;
    const char *composition, *wanted;
    bool exists;
} inquiry;

static void inquire(void *context)
{
    inquiry *q = context;
    q->exists = file_exists(find_file(q->scope, q->composition, q->wanted));
}

/* A name may have colons of its own, so it is the longest part that stands for a file. */
static size_t name_length(scope *s, const char *composition, const char *wanted)
{
    const size_t whole = strlen(wanted), first = strcspn(wanted, ":");
    if (first == whole)
        return whole;
    for (size_t length = whole + 1; length-- > first;) {
        if (length < whole && wanted[length] != ':')
            continue;
        inquiry q = {scope_child(s), composition, text_slice(s, wanted, length), false};
        scope_try(s, inquire, &q, NULL);
        scope_close(q.scope);
        if (q.exists)
            return length;
    }
    return is_parameter_setting(s, wanted + first + 1) ? first : whole;
}

static origin locate(scope *s, const char *composition, const char *wanted)
{
    const size_t length = name_length(s, composition, wanted);
    return (origin){find_file(s, composition, text_slice(s, wanted, length)),
                    wanted[length] ? text_of(s, "%s", wanted + length + 1) : NULL};
}

static const char *with_settings(scope *s, const char *name, origin from)
{
    return from.settings ? text_of(s, "%s:%s", name, from.settings) : name;
}

static method_file parse_file(scope *s, origin from, text content);

static method_file read_file(scope *s, origin from, named_reals outer)
{
    const text content = file_read(s, from.path, MAX_JSON_BYTES);
    if (!from.settings)
        return parse_file(s, from, content);
    scope *at = scope_at(s, with_settings(s, from.path, from));
    return parse_file(s, from, family_member_set(at, content, from.settings, outer));
}

/* The method that "of" names. Its settings may use the composition's own names. */
static method_file read_base(scope *s, const cJSON *root, origin from, named_reals known)
{
    enum { DEEPEST = 8 };
    const char *wanted = json_text(s, root, "of", "");
    if (from.depth == DEEPEST)
        refuse(s, "compositions nest more than %d deep; is one \"of\" itself?", DEEPEST);
    origin base = locate(scope_at(s, "of"), from.path, wanted);
    base.depth = from.depth + 1;
    return read_file(s, base, known);
}

static void read_coefficients(scope *s, cJSON *root, method_file *file, origin from)
{
    const named_reals known = family_evaluate(s, root, file->parameters);
    if (json_member(root, "drift") || json_member(root, "kick")) {
        file->splitting = read_moves(s, root);
    } else if (json_member(root, "of")) {
        const method_file base = read_base(s, root, from, known);
        read_composition_of(s, root, &base, file);
    } else {
        file->glm = read_glm(s, root);
    }
    /* A parameter such as 0.1234 is no rounding, and nor is what follows from it. */
    if (file->parameters.names.count)
        file->glm.digits.stated = file->splitting.digits.stated = ALL_DIGITS;
    const int digits = json_whole(s, root, "digits", FEWEST_DIGITS, MOST_DIGITS, 0);
    if (digits)
        file->glm.digits = file->splitting.digits = (precision){.inherited = digits};
    if (splitting_present(&file->splitting))
        check_splitting(s, root, &file->splitting);
    else
        check_sizes(s, &file->glm);
}

static method_file parse_file(scope *s, origin from, text content)
{
    /* The last four are those of the PONIO database, of which only the label is used. */
    static const char *const keys[] = {"format",
                                       "name",
                                       "description",
                                       "source",
                                       "order",
                                       "stage_order",
                                       "symmetric",
                                       "g_symplectic",
                                       "parasitism_free",
                                       "digits",
                                       "parameters",
                                       "definitions",
                                       "A",
                                       "U",
                                       "B",
                                       "V",
                                       "b",
                                       "c",
                                       "alpha",
                                       "beta",
                                       "composition",
                                       "of",
                                       "drift",
                                       "kick",
                                       "start",
                                       "finish",
                                       "label",
                                       "tag",
                                       "doi",
                                       "b2",
                                       NULL};
    scope *at = scope_at(s, with_settings(s, from.path, from));
    cJSON *root = json_parse(at, content.bytes, content.length);
    json_check_format(at, root);
    refuse_other_kinds(at, root);
    json_check_keys(at, root, keys);
    method_file file = {
        .path = from.path,
        .name = with_settings(s, json_text(at, root, "name", path_stem(s, from.path)), from),
        .description = json_text(at, root, "description", json_text(at, root, "label", "")),
        .claims = {json_whole(at, root, "order", 1, 1000, 0),
                   json_whole(at, root, "stage_order", 1, 1000, 0),
                   read_claim(at, root, "symmetric"), read_claim(at, root, "g_symplectic"),
                   read_claim(at, root, "parasitism_free")},
        .content = content,
        .parameters = family_parameters(at, root)};
    read_coefficients(at, root, &file, from);
    return file;
}

method_file method_file_parse(scope *s, const char *path, text content)
{
    return parse_file(s, (origin){path}, content);
}

method_file method_file_read(scope *s, const char *wanted)
{
    if (is_json_text(wanted))
        return method_file_parse(s, "method", text_from(s, wanted));
    return read_file(s, locate(s, "", wanted), (named_reals){0});
}

method_file method_file_member(scope *s, const method_file *family, const real *values)
{
    const strings names = family->parameters.names;
    const named_reals chosen = {names, scope_copy(s, values, names.count, sizeof *values)};
    return method_file_parse(s, family->path, family_member(s, family->content, chosen));
}
