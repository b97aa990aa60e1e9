#include "read/csv.h"

#include "base/encoding.h"

#include <string.h>

csv_reader csv_open(scope *s, const char *content, char delimiter)
{
    return (csv_reader){s, content, delimiter, .next_line = 1, .store = text_new(s)};
}

static bool ends_cell(const csv_reader *r)
{
    return !*r->at || *r->at == '\n' || *r->at == r->delimiter;
}

static void skip_spaces(csv_reader *r)
{
    while (!ends_cell(r) && space_length(r->at))
        r->at += space_length(r->at);
}

static void read_quoted(csv_reader *r)
{
    for (r->at++; *r->at && (*r->at != '"' || r->at[1] == '"'); r->at++) {
        r->at += *r->at == '"';
        r->next_line += *r->at == '\n';
        text_append(&r->store, r->at, 1);
    }
    r->malformed |= !*r->at;
    r->at += *r->at == '"';
    skip_spaces(r);
    r->malformed |= !ends_cell(r);
}

/* Adds the cell to the store, with a terminator. Returns whether it has anything in it. */
static bool read_cell(csv_reader *r)
{
    const size_t before = r->store.length;
    skip_spaces(r);
    if (*r->at == '"')
        read_quoted(r);
    const char *start = r->at, *end = start;
    for (; !ends_cell(r); skip_spaces(r))
        end = ++r->at;
    text_append(&r->store, start, (size_t)(end - start));
    text_append(&r->store, "", 1);
    return r->store.length > before + 1;
}

/* A spreadsheet's errors, such as #N/A, #DIV/0! and ####, start with that mark too. */
static bool starts_comment(const char *c)
{
    const size_t marks = strspn(c, "#");
    return marks == 1 ? !(c[1] >= 'A' && c[1] <= 'Z') && (unsigned char)c[1] < 0x80
                      : marks && c[marks] == ' ';
}

bool csv_next(csv_reader *r)
{
    size_t filled = 0;
    while (*r->at && !filled) {
        r->line = r->next_line++;
        r->store.length = 0;
        r->malformed = false;
        if (starts_comment(r->at))
            r->at += r->reads_comments ? 1 : strcspn(r->at, "\n");
        for (size_t count = 1;; count++, r->at++) {
            filled = read_cell(r) ? count : filled;
            if (*r->at != r->delimiter)
                break;
        }
        r->at += *r->at == '\n';
    }
    r->cells.count = 0;
    for (const char *cell = r->store.bytes; r->cells.count < filled; cell += strlen(cell) + 1)
        strings_add(r->scope, &r->cells, cell);
    return filled;
}
