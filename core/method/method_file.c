#include "method/method_file.h"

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

/* A file beside the composition comes first, so that the two can move together. */
static const char *find_base(scope *s, const char *path, const char *wanted)
{
    const char *slash = strrchr(path, '/');
    if (slash && wanted[0] != '/') {
        const char *beside = text_of(s, "%.*s/%s%s", (int)(slash - path), path, wanted,
                                     text_ends_with(wanted, ".json") ? "" : ".json");
        if (strcmp(beside, path) != 0 && file_exists(beside))
            return beside;
    }
    return search_find(s, &method_files, wanted);
}

static method_file parse_nested(scope *s, const char *path, text content, int depth);

/* The method that "of" names. */
static method_file read_base(scope *s, const cJSON *root, const char *path, int depth)
{
    enum { DEEPEST = 8 };
    const char *wanted = json_text(s, root, "of", "");
    if (depth == DEEPEST)
        refuse(s, "compositions nest more than %d deep; is one \"of\" itself?", DEEPEST);
    const char *found = find_base(scope_at(s, "of"), path, wanted);
    return parse_nested(s, found, file_read(s, found, MAX_JSON_BYTES), depth + 1);
}

static void read_coefficients(scope *s, const cJSON *root, method_file *file, int depth)
{
    if (json_member(root, "drift") || json_member(root, "kick")) {
        file->splitting = read_moves(s, root);
    } else if (json_member(root, "of")) {
        const method_file base = read_base(s, root, file->path, depth);
        read_composition_of(s, root, &base, file);
    } else {
        file->glm = read_glm(s, root);
    }
    if (splitting_present(&file->splitting))
        check_splitting(s, root, &file->splitting);
    else
        check_sizes(s, &file->glm);
}

static method_file parse_nested(scope *s, const char *path, text content, int depth)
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
                                       "A",
                                       "U",
                                       "B",
                                       "V",
                                       "b",
                                       "c",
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
    scope *at = scope_at(s, path);
    const cJSON *root = json_parse(at, content.bytes, content.length);
    json_check_format(at, root);
    refuse_other_kinds(at, root);
    json_check_keys(at, root, keys);
    method_file file = {
        .path = path,
        .name = json_text(at, root, "name", path_stem(s, path)),
        .description = json_text(at, root, "description", json_text(at, root, "label", "")),
        .claims = {json_whole(at, root, "order", 1, 1000, 0),
                   json_whole(at, root, "stage_order", 1, 1000, 0),
                   read_claim(at, root, "symmetric"), read_claim(at, root, "g_symplectic"),
                   read_claim(at, root, "parasitism_free")},
        .content = content};
    read_coefficients(at, root, &file, depth);
    return file;
}

method_file method_file_parse(scope *s, const char *path, text content)
{
    return parse_nested(s, path, content, 0);
}

method_file method_file_read(scope *s, const char *wanted)
{
    if (is_json_text(wanted))
        return method_file_parse(s, "method", text_from(s, wanted));
    const char *path = search_find(s, &method_files, wanted);
    return method_file_parse(s, path, file_read(s, path, MAX_JSON_BYTES));
}
