#include "method/method_file.h"

#include "base/file.h"
#include "base/limits.h"
#include "folders.h"
#include "method/coefficients.h"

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

static void refuse_beside(scope *s, const cJSON *object, const char *form, const char *const *keys)
{
    for (; *keys; keys++)
        if (json_member(object, *keys))
            refuse(s, "\"%s\" cannot stand beside \"%s\"; give the coefficients in one form", *keys,
                   form);
}

/* Stage times come from A, so that a miscopied c cannot lower the order. */
static void check_abscissae(scope *s, const cJSON *object, matrix A)
{
    if (!json_member(object, "c"))
        return;
    const matrix c = read_row(s, object, "c"), sums = matrix_row_sums(s, A);
    if (c.columns != A.rows)
        refuse(s, "c has %zu entries, but must have %zu", c.columns, A.rows);
    for (size_t i = 0; i < A.rows; i++)
        if (real_size(real_sub(c.entries[i], sums.entries[i])) > 100 * TOLERANCE)
            warn(s, NOTE_INPUT, "c[%zu] is %s, but A[%zu] (row %zu) sums to %s; the sum is used", i,
                 format_real(c.entries[i], 10).text, i, i + 1,
                 format_real(sums.entries[i], 10).text);
}

static tableau read_runge_kutta(scope *s, const cJSON *object)
{
    refuse_beside(s, object, "b", (const char *[]){"U", "B", "V", NULL});
    const matrix b = read_row(s, object, "b"), A = read_stage_matrix(s, object, b.columns);
    check_abscissae(s, object, A);
    return tableau_runge_kutta(s, A, b);
}

static size_t count_stages(scope *s, const cJSON *object, size_t outputs)
{
    const cJSON *B = json_member(object, "B");
    if (!B)
        return json_member(object, "A") ? read_length(s, object, "A") : 0;
    if (cJSON_IsArray(B) && cJSON_IsArray(B->child))
        return json_member(object, "U") ? read_length(s, object, "U") : json_count(B->child);
    return read_length(s, object, "B") / outputs;
}

static tableau read_general(scope *s, const cJSON *object, size_t inputs, size_t outputs)
{
    const size_t stages = count_stages(s, object, outputs);
    if (stages > MAX_STAGES)
        refuse(s, "%zu stages are more than the limit of %d", stages, MAX_STAGES);
    const matrix A = read_stage_matrix(s, object, stages);
    /* For a single value, U and V can only be ones. */
    const bool single = inputs == 1 && outputs == 1;
    const matrix U = inputs == 1 && !json_member(object, "U")
                         ? matrix_ones(s, stages, 1)
                         : read_matrix(s, object, "U", stages, inputs);
    const matrix B = read_matrix(s, object, "B", outputs, stages);
    const matrix V = single && !json_member(object, "V")
                         ? matrix_ones(s, 1, 1)
                         : read_matrix(s, object, "V", outputs, inputs);
    if (single)
        check_abscissae(s, object, A);
    else if (json_member(object, "c"))
        warn(s, NOTE_INPUT, "\"c\" is ignored: stage times follow from the coefficients");
    return (tableau){A, U, B, V};
}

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

static tableau read_step(scope *s, const cJSON *root)
{
    if (json_member(root, "composition")) {
        refuse_beside(s, root, "composition", (const char *[]){"A", "U", "B", "V", "b", "c", NULL});
        return tableau_composition(s, read_row(s, root, "composition"));
    }
    if (json_member(root, "b"))
        return read_runge_kutta(s, root);
    if (!json_member(root, "B"))
        refuse(s, "a method needs \"A\", \"U\", \"B\" and \"V\"; or \"A\" and \"b\"; or "
                  "\"composition\"; or \"drift\" and \"kick\"");
    const cJSON *B = json_member(root, "B");
    const size_t r = json_member(root, "V")    ? read_length(s, root, "V")
                     : cJSON_IsArray(B->child) ? json_count(B)
                                               : 1;
    if (r == 0 || r > MAX_VALUES)
        refuse(s, "V has %zu rows; a method has from 1 value up to the limit of %d", r, MAX_VALUES);
    return read_general(s, root, r, r);
}

static tableau read_end(scope *s, const cJSON *section, size_t inputs, size_t outputs)
{
    json_check_keys(s, section, (const char *[]){"A", "U", "B", "V", "b", "c", NULL});
    if (json_member(section, "b") && inputs != outputs)
        refuse(s, "\"b\" belongs to a triple, which is a \"start\" with \"C\" as well");
    return json_member(section, "b") ? read_runge_kutta(s, section)
                                     : read_general(s, section, inputs, outputs);
}

static void read_triple(scope *s, const cJSON *start, glm *m)
{
    json_check_keys(s, start, (const char *[]){"C", "A", "b", "c", NULL});
    if (m->step.V.rows != 2)
        refuse(s, "a triple with \"C\" starts a method of 2 values, not %zu", m->step.V.rows);
    const real C = json_real(s, json_member(start, "C"), "C");
    if (real_is_zero(C))
        refuse(s, "C must not be zero");
    const tableau R = read_runge_kutta(s, start);
    if (2 * R.A.rows > MAX_STAGES)
        refuse(s, "%zu stages are more than the limit of %d", 2 * R.A.rows, MAX_STAGES);
    glm_set_triple(s, m, C, &R);
}

static glm read_glm(scope *s, const cJSON *root)
{
    glm m = {.step = read_step(s, root)};
    if (m.step.A.rows == 0)
        refuse(s, "the method has no stages");
    const size_t r = m.step.V.rows;
    const cJSON *start = json_object(s, root, "start"), *finish = json_object(s, root, "finish");
    if (start && json_member(start, "C"))
        read_triple(scope_at(s, "start"), start, &m);
    else if (start)
        m.start = read_end(scope_at(s, "start"), start, 1, r);
    if (finish)
        m.finish = read_end(scope_at(s, "finish"), finish, r, 1);
    return m;
}

/* Products of larger ones could overflow, and no method has them. */
static void check_sizes(scope *s, const glm *m)
{
    const tableau parts[] = {m->start, m->step, m->finish};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const matrix each[] = {parts[i].A, parts[i].U, parts[i].B, parts[i].V};
        for (size_t k = 0; k < COUNT_OF(each); k++)
            if (matrix_size(each[k]) > MAX_COEFFICIENT)
                refuse(s, "%s%c has an entry larger than the limit of %g",
                       (const char *[]){"start: ", "", "finish: "}[i], "AUBV"[k], MAX_COEFFICIENT);
    }
}

static verdict read_claim(scope *s, const cJSON *root, const char *key)
{
    const cJSON *claim = json_member(root, key);
    if (claim && !cJSON_IsBool(claim))
        refuse(s, "\"%s\" must be true or false, not %s", key, json_kind(claim));
    return !claim ? UNDECIDED : cJSON_IsTrue(claim) ? HOLDS : FAILS;
}

static splitting read_moves(scope *s, const cJSON *root)
{
    refuse_beside(s, root, json_member(root, "drift") ? "drift" : "kick",
                  (const char *[]){"A", "U", "B", "V", "b", "c", "composition", "of", NULL});
    const matrix drifts = read_row(s, root, "drift"), kicks = read_row(s, root, "kick");
    if (drifts.columns != kicks.columns)
        refuse(s,
               "drift has %zu entries and kick has %zu, but they must have one length; to begin "
               "with a kick or end with a drift, add a 0",
               drifts.columns, kicks.columns);
    return splitting_new(s, drifts, kicks);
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

static void read_composition_of(scope *s, const cJSON *root, method_file *file, int depth)
{
    refuse_beside(s, root, "of", (const char *[]){"A", "U", "B", "V", "b", "c", NULL});
    const matrix weights = read_row(s, root, "composition");
    const method_file base = read_base(s, root, file->path, depth);
    if (!splitting_present(&base.splitting))
        refuse(s,
               "\"of\" must name a splitting method, such as verlet, and %s is not one; without "
               "\"of\", the steps are those of the midpoint rule",
               base.name);
    const size_t cost = weights.columns * splitting_cost(&base.splitting);
    if (cost >= MAX_STAGES)
        refuse(s, "%zu kicks reach the limit of %d", cost, MAX_STAGES);
    file->splitting = splitting_composed(s, &base.splitting, weights);
}

static void check_splitting(scope *s, const cJSON *root, const splitting *m)
{
    if (json_member(root, "start") || json_member(root, "finish"))
        refuse(s, "a splitting method takes no \"start\" or \"finish\"");
    if (fmax(matrix_size(m->drifts), matrix_size(m->kicks)) > MAX_COEFFICIENT)
        refuse(s, "a drift or a kick is larger than the limit of %g", MAX_COEFFICIENT);
}

static void read_coefficients(scope *s, const cJSON *root, method_file *file, int depth)
{
    if (json_member(root, "drift") || json_member(root, "kick"))
        file->splitting = read_moves(s, root);
    else if (json_member(root, "of"))
        read_composition_of(s, root, file, depth);
    else
        file->glm = read_glm(s, root);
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
