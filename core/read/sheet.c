#include "read/sheet.h"

#include "algebra/parser.h"
#include "base/encoding.h"
#include "read/csv.h"

#include <stdlib.h>
#include <string.h>

static const char DIGITS[] = "0123456789", STAND_IN[] = "_initial";
enum { LONGEST_TITLE = 50, MOST_COLUMNS = 20000 };

typedef struct parser {
    scope *scope;
    sheet_terms terms;
    strings header;
    csv_reader rows;
    size_t *cell_of; /* for each column that is taken */
    bool decimal_comma;
} parser;

static bool looks_numeric(const char *cell)
{
    return strpbrk(cell, DIGITS) && !cell[strspn(cell, "0123456789+-.,eEdD/ \u2212")];
}

static column_role role_of(const parser *p, const char *name)
{
    return p->terms.role(p->terms.context, p->header, name);
}

static size_t position_of(const parser *p, const char *name, bool any_case)
{
    const size_t i = text_position(name, p->terms.known.items, p->terms.known.count);
    if (i == p->terms.known.count || !strcmp(name, p->terms.known.items[i]))
        return i;
    return any_case && role_of(p, name) != COLUMN_SPARE ? i : p->terms.known.count;
}

/* The name's position among the known ones, or their count. The exact spelling comes first. */
static size_t meaning_of(const parser *p, const char *name)
{
    const char *stem = text_ends_with(name, STAND_IN)
                           ? text_slice(p->scope, name, strlen(name) - strlen(STAND_IN))
                           : NULL;
    size_t meaning = p->terms.known.count;
    for (int any_case = 0; any_case <= 1 && meaning == p->terms.known.count; any_case++) {
        meaning = position_of(p, name, any_case);
        if (meaning == p->terms.known.count && stem)
            meaning = position_of(p, stem, any_case);
    }
    return meaning;
}

/* Whether the header has the very name of this meaning, so that a stand-in is not needed. */
static bool is_named(const parser *p, size_t meaning)
{
    for (size_t i = 0; i < p->header.count; i++)
        if (text_same(p->header.items[i], p->terms.known.items[meaning]) &&
            meaning_of(p, p->header.items[i]) == meaning)
            return true;
    return false;
}

/* The header is the row that has the most known names, among those before the first numbers. */
static void find_header(parser *p, const char *content)
{
    size_t most = 0;
    for (const char *delimiter = "\t;,"; *delimiter; delimiter++) {
        csv_reader r = csv_open(p->scope, content, *delimiter);
        bool seen = false;
        r.reads_comments = true; /* NumPy writes its header as one */
        for (int row = 0; row < LONGEST_TITLE && csv_next(&r) && r.cells.count <= MOST_COLUMNS;
             row++) {
            size_t names = 0, numbers = 0;
            for (size_t i = 0; i < r.cells.count; i++) {
                names += meaning_of(p, r.cells.items[i]) < p->terms.known.count;
                numbers += looks_numeric(r.cells.items[i]);
            }
            if (seen && numbers && !names)
                break;
            seen |= names > 0;
            if (names > most || (names && names == most && p->rows.delimiter == *delimiter)) {
                most = names;
                p->rows = csv_open(p->scope, r.at, *delimiter);
                p->rows.next_line = r.next_line;
                p->header = (strings){0};
                for (size_t i = 0; i < r.cells.count; i++)
                    strings_add(p->scope, &p->header, text_trim(p->scope, r.cells.items[i]));
            }
        }
    }
    if (!most)
        refuse(p->scope,
               "no header row was found; its names, between commas, semicolons or tabs, must be "
               "among %.200s",
               text_join(p->scope, p->terms.known, ", "));
}

typedef struct cell_trial {
    scope *scope;
    const char *cell;
} cell_trial;

static void try_cell(void *context)
{
    const cell_trial *trial = context;
    parse_constant(trial->scope, trial->cell);
}

static void pass_over(const parser *p, const char *name, const char *first_cell)
{
    const char *suggestion =
        text_suggestion(p->scope, name, p->terms.known.items, p->terms.known.count);
    if (looks_numeric(first_cell) ||
        scope_try(p->scope, try_cell, &(cell_trial){p->scope, first_cell}, NULL))
        refuse(p->scope, "the column '%s' is not among %.200s%s", name,
               text_join(p->scope, p->terms.known, ", "), suggestion);
    warn(p->scope, NOTE_INPUT, "the column '%s' is ignored%s", name, suggestion);
}

static void note_namesake(const parser *p, const char *name)
{
    const size_t i = text_position(name, p->terms.known.items, p->terms.known.count);
    if (i < p->terms.known.count && !is_named(p, i))
        warn(p->scope, NOTE_INPUT, "the column '%s' is ignored; only one spelt '%s' would set that",
             name, p->terms.known.items[i]);
}

/* The first row tells whether an unknown column holds text. */
static void choose_columns(parser *p, strings first, sheet *result)
{
    for (size_t i = 0; i < p->header.count; i++) {
        const char *name = p->header.items[i];
        const size_t meaning = meaning_of(p, name);
        if (meaning == p->terms.known.count) {
            if (role_of(p, name) == COLUMN_SPARE)
                note_namesake(p, name);
            else if (i || *name)
                pass_over(p, name,
                          i < first.count && role_of(p, name) == COLUMN_ASKED ? first.items[i]
                                                                              : "");
            continue;
        }
        if (!text_same(name, p->terms.known.items[meaning]) && is_named(p, meaning))
            continue;
        size_t j = result->columns++;
        for (; j > 0 && result->meanings[j - 1] >= meaning; j--) {
            if (result->meanings[j - 1] == meaning)
                refuse(p->scope, "the column '%s' stands twice", name);
            p->cell_of[j] = p->cell_of[j - 1];
            result->meanings[j] = result->meanings[j - 1];
        }
        p->cell_of[j] = i;
        result->meanings[j] = meaning;
    }
}

/* As in 1,234: the mark could set off thousands. */
static bool may_group(const char *cell, char mark)
{
    cell += strspn(cell, "+-\u2212");
    const size_t before = strspn(cell, DIGITS);
    return before >= 1 && before <= 3 && *cell != '0' && cell[before] == mark &&
           strspn(cell + before + 1, DIGITS) == 3 && !cell[before + 4];
}

/* A comma that cannot set off thousands shows the file's habit, as do semicolons between cells. */
static bool has_decimal_commas(const parser *p, const sheet *result)
{
    csv_reader r = csv_open(p->scope, p->rows.at, p->rows.delimiter);
    while (csv_next(&r))
        for (size_t j = 0; j < result->columns; j++) {
            const char *cell = p->cell_of[j] < r.cells.count ? r.cells.items[p->cell_of[j]] : "";
            if (strchr(cell, ',') && looks_numeric(cell) &&
                (r.delimiter == ';' || !may_group(cell, ',')))
                return true;
        }
    return false;
}

static bool looks_like_date(const char *cell)
{
    const size_t first = strspn(cell, DIGITS);
    const char mark = cell[first];
    return first && (mark == '-' || mark == '/') &&
           cell[first + 1 + strspn(cell + first + 1, DIGITS)] == mark;
}

static bool looks_like_debit(const char *cell)
{
    return *cell == '(' && !strcmp(cell + 1 + strspn(cell + 1, "0123456789., "), ")");
}

static double read_number(const parser *p, size_t column)
{
    const csv_reader *r = &p->rows;
    char *cell = column < r->cells.count ? (char *)r->cells.items[column] : (char[]){""},
         *end = cell;
    const bool ambiguous = may_group(cell, p->decimal_comma ? '.' : ',');
    char *comma = p->decimal_comma && !strpbrk(cell, ".(") ? strchr(cell, ',') : NULL;
    if (comma)
        *comma = '.';
    const double plain = cell[strspn(cell, "0123456789+-.eE")] ? 0 : strtod(cell, &end);
    if (end != cell && !*end && isfinite(plain) && !ambiguous)
        return plain;

    scope *work = scope_child(p->scope);
    scope *at =
        scope_at(work, text_of(work, "line %zu, column %s", r->line, p->header.items[column]));
    if (!*cell)
        refuse(at, "the cell is empty");
    if (ambiguous)
        refuse(at, "in '%s' the mark could set off decimals or thousands; add a 0 if it is decimal",
               cell);
    if (looks_like_date(cell))
        refuse(at, "'%s' is a date, not a number", cell);
    if (looks_like_debit(cell))
        refuse(at, "in '%s' the brackets could mean a negative number; write it without them",
               cell);
    const double value = real_to_double(parse_constant(at, cell));
    scope_close(work);
    return value;
}

/* The column that marks blank rows, or the number of columns. */
static size_t marking_column(const parser *p)
{
    const char *name = p->terms.blank.column;
    return name && meaning_of(p, name) == p->terms.known.count
               ? text_position(name, p->header.items, p->header.count)
               : p->header.count;
}

static void note_blanks(const parser *p, size_t blanks, size_t kept)
{
    if (blanks && !kept)
        refuse(p->scope, "every row has the %s '%s'", p->terms.blank.column, p->terms.blank.word);
    if (blanks)
        warn(p->scope, NOTE_INPUT, "rows with the %s '%s' are left out: %zu of %zu",
             p->terms.blank.column, p->terms.blank.word, blanks, blanks + kept);
}

sheet sheet_parse(scope *s, text content, sheet_terms terms)
{
    parser p = {.scope = scope_child(s), .terms = terms};
    find_header(&p, decode_text(p.scope, content.bytes, content.length).bytes);
    sheet result = {.meanings = NEW(s, size_t, p.header.count)};
    p.cell_of = NEW(p.scope, size_t, p.header.count);
    csv_reader first = csv_open(p.scope, p.rows.at, p.rows.delimiter);
    if (!csv_next(&first))
        refuse(s, "there are no rows below the header");
    choose_columns(&p, first.cells, &result);
    p.decimal_comma = has_decimal_commas(&p, &result);
    double *values = NULL;
    const size_t marks = marking_column(&p);
    size_t blanks = 0;
    for (size_t capacity = 0; csv_next(&p.rows);) {
        if (p.rows.malformed)
            refuse(s, "line %zu: a quote is left open, or text follows it", p.rows.line);
        if (p.rows.cells.count > p.header.count)
            refuse(s,
                   "line %zu has %zu cells, but the header has %zu; between commas, a decimal "
                   "comma needs quotes",
                   p.rows.line, p.rows.cells.count, p.header.count);
        if (marks < p.rows.cells.count && !strcmp(p.rows.cells.items[marks], terms.blank.word)) {
            blanks++;
            continue;
        }
        values = scope_reserve(p.scope, values, &capacity, (result.rows + 1) * result.columns,
                               sizeof *values);
        for (size_t j = 0; j < result.columns; j++)
            values[result.rows * result.columns + j] = read_number(&p, p.cell_of[j]);
        result.rows++;
    }
    note_blanks(&p, blanks, result.rows);
    result.values = scope_copy(s, values, result.rows * result.columns, sizeof *values);
    scope_close(p.scope);
    return result;
}

static bool holds_text(const number_array *array, size_t column)
{
    for (size_t i = 0; i < array->rows; i++)
        if (!isnan(array->values[i * array->columns + column]))
            return false;
    return true;
}

sheet sheet_of_array(scope *s, const number_array *array, sheet_terms terms)
{
    parser p = {.scope = scope_child(s), .terms = terms};
    sheet result = {.meanings = NEW(s, size_t, array->columns)};
    p.cell_of = NEW(p.scope, size_t, array->columns);
    if (array->names.count > MOST_COLUMNS)
        refuse(s, "there are more than the limit of %d named columns", MOST_COLUMNS);
    strings first = {0};
    for (size_t j = 0; j < array->names.count; j++) {
        strings_add(p.scope, &p.header, text_trim(p.scope, array->names.items[j]));
        strings_add(p.scope, &first, holds_text(array, j) ? "" : "0");
    }
    if (p.header.count)
        choose_columns(&p, first, &result);
    for (; !p.header.count && result.columns < array->columns; result.columns++)
        p.cell_of[result.columns] = result.meanings[result.columns] = result.columns;
    if (!result.columns)
        refuse(s, "no column's name is among %.200s", text_join(s, terms.known, ", "));
    result.values = NEW(s, double, array->rows *result.columns);
    const size_t marks = marking_column(&p);
    for (size_t i = 0; i < array->rows; i++) {
        const double *row = array->values + i * array->columns;
        if (marks < p.header.count && row[marks] == terms.blank.code)
            continue;
        for (size_t j = 0; j < result.columns; j++) {
            const double value = row[p.cell_of[j]];
            if (!isfinite(value))
                refuse(s, "row %zu (counting from 0), column %s: the value must be a finite number",
                       i, terms.known.items[result.meanings[j]]);
            result.values[result.rows * result.columns + j] = value;
        }
        result.rows++;
    }
    note_blanks(&p, array->rows - result.rows, result.rows);
    scope_close(p.scope);
    return result;
}
