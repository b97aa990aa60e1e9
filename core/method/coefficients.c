#include "method/coefficients.h"

#include "algebra/complex_number.h"
#include "base/limits.h"

static const cJSON *required(scope *s, const cJSON *object, const char *key)
{
    const cJSON *member = json_member(object, key);
    if (!member)
        refuse(s, "the key \"%s\" is missing", key);
    if (!cJSON_IsArray(member) && !member->valuestring)
        refuse(s, "%s must be a list, not %s", key, json_kind(member));
    return member;
}

size_t read_length(scope *s, const cJSON *object, const char *key)
{
    const cJSON *member = required(s, object, key);
    return cJSON_IsArray(member) ? json_count(member) : 1;
}

/* Entry k. It must be real if `im` is absent. */
static void read_entry(scope *s, const cJSON *item, const char *place, matrix re, matrix im,
                       size_t k)
{
    if (!im.entries || !cJSON_IsString(item)) {
        re.entries[k] = json_real(s, item, place);
        return;
    }
    scope *at = scope_at(s, place);
    const complex_number value = parse_complex(at, item->valuestring);
    scope_close(at);
    re.entries[k] = value.re;
    im.entries[k] = value.im;
}

/* Fills so many entries from a list, or from a lone coefficient. */
static void read_flat(scope *s, const cJSON *list, const char *key, matrix m, matrix im)
{
    if (!cJSON_IsArray(list))
        read_entry(s, list, key, m, im, 0);
    size_t i = 0;
    for (const cJSON *item = list->child; item; item = item->next, i++) {
        char place[64];
        format_into(place, sizeof place, "%s[%zu]", key, i);
        read_entry(s, item, place, m, im, i);
    }
}

static void read_rows(scope *s, const cJSON *list, const char *key, matrix m, matrix im,
                      size_t first_row)
{
    size_t i = 0;
    for (const cJSON *row = list->child; row; row = row->next, i++) {
        size_t j = 0;
        for (const cJSON *item = row->child; item; item = item->next, j++) {
            char place[96];
            format_into(place, sizeof place, "%s[%zu][%zu] (row %zu, column %zu)", key, i, j, i + 1,
                        j + 1);
            read_entry(s, item, place, m, im, (first_row + i) * m.columns + j);
        }
    }
}

static bool is_flat(const cJSON *list)
{
    return !list->child || !cJSON_IsArray(list->child);
}

static size_t row_length(scope *s, const cJSON *row, const char *key, size_t i)
{
    if (!cJSON_IsArray(row))
        refuse(s, "%s[%zu] must be a list, not %s", key, i, json_kind(row));
    return json_count(row);
}

matrix read_complex_matrix(scope *s, const cJSON *object, const char *key, size_t rows,
                           size_t columns, matrix im)
{
    const matrix m = matrix_new(s, rows, columns);
    if (rows * columns == 0 && !json_member(object, key))
        return m;
    const cJSON *list = required(s, object, key);
    const size_t length = read_length(s, object, key);
    if (is_flat(list)) {
        if (length != rows * columns || (rows > 1 && columns > 1))
            refuse(s, "%s is a flat list of %zu, but must be %zu row%s of %zu", key, length, rows,
                   rows == 1 ? "" : "s", columns);
        read_flat(s, list, key, m, im);
        return m;
    }
    if (length != rows)
        refuse(s, "%s has %zu rows, but must have %zu", key, length, rows);
    size_t i = 0;
    for (const cJSON *row = list->child; row; row = row->next, i++)
        if (row_length(s, row, key, i) != columns)
            refuse(s, "%s[%zu] has %zu entries, but must have %zu", key, i, json_count(row),
                   columns);
    read_rows(s, list, key, m, im, 0);
    return m;
}

matrix read_matrix(scope *s, const cJSON *object, const char *key, size_t rows, size_t columns)
{
    return read_complex_matrix(s, object, key, rows, columns, (matrix){0});
}

matrix read_row(scope *s, const cJSON *object, const char *key)
{
    const cJSON *list = required(s, object, key);
    const size_t length = read_length(s, object, key);
    const bool one_row = length == 1 && !is_flat(list);
    const size_t count = one_row ? json_count(list->child) : length;
    if (count > MAX_STAGES)
        refuse(s, "%s gives %zu stages, more than the limit of %d", key, count, MAX_STAGES);
    return (matrix){1, count,
                    read_matrix(s, object, key, one_row ? 1 : count, one_row ? count : 1).entries};
}

/* A short row is a forgotten entry unless the rows form a staircase, so each must be whole, or the
 * first must be short too and each must reach the diagonal or the entry before it. */
matrix read_stage_matrix(scope *s, const cJSON *object, size_t stages)
{
    const cJSON *list = json_member(object, "A");
    if (!list || !cJSON_IsArray(list) || is_flat(list))
        return read_matrix(s, object, "A", stages, stages);
    const size_t rows = json_count(list);
    /* Tables of explicit methods often leave out the empty first row. */
    const size_t first_row = rows + 1 == stages && json_count(list->child) == 1;
    if (rows + first_row != stages)
        refuse(s, "A has %zu rows, but the weights give %zu stages", rows, stages);
    const bool staircase = first_row || json_count(list->child) < MINIMUM(stages, 2);
    size_t i = 0;
    for (const cJSON *row = list->child; row; row = row->next, i++) {
        const size_t length = row_length(s, row, "A", i), diagonal = first_row + i;
        const bool fits = first_row   ? length == diagonal
                          : staircase ? length == diagonal || length == diagonal + 1
                                      : length == stages;
        if (!fits && staircase)
            refuse(s,
                   "A[%zu] has %zu entries; where rows are cut short, each must stop at the "
                   "diagonal or just before it",
                   i, length);
        if (!fits)
            refuse(s, "A[%zu] has %zu entries, but must have %zu", i, length, stages);
    }
    const matrix A = matrix_new(s, stages, stages);
    read_rows(s, list, "A", A, (matrix){0}, first_row);
    return A;
}
