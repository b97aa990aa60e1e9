#include "report/grid.h"

#include "base/encoding.h"

#include <string.h>

const char *printable(scope *s, const char *string)
{
    char *copy = text_slice(s, string, strlen(string));
    for (char *c = copy; *c; c += utf8_length(c))
        if ((unsigned char)*c < ' ' || *c == '\x7F' || !utf8_length(c))
            *c = *c == '\n' || *c == '\t' ? ' ' : '?';
    return copy;
}

void grid_add(grid *g, const char *format, ...)
{
    char cell[4096];
    va_list arguments;
    va_start(arguments, format);
    format_list_into(cell, sizeof cell, format, arguments);
    va_end(arguments);
    strings_add(g->owner, &g->cells, printable(g->owner, cell));
}

void grid_end_row(grid *g)
{
    strings_add(g->owner, &g->cells, NULL);
}

void grid_pair(grid *g, const char *label, const char *value)
{
    grid_add(g, "%s", label);
    grid_add(g, "%s", value);
    grid_end_row(g);
}

static size_t width_of(const char *cell)
{
    return text_width(cell, strlen(cell));
}

void grid_print(const grid *g, text *out, int indent)
{
    const char **cells = g->cells.items;
    size_t *widths = NEW(g->owner, size_t, g->cells.count);
    for (size_t i = 0, column = 0; i < g->cells.count; column = cells[i++] ? column + 1 : 0)
        if (cells[i] && cells[i + 1])
            widths[column] = MAXIMUM(widths[column], width_of(cells[i]));
    for (size_t i = 0, column = 0; i < g->cells.count; column = cells[i++] ? column + 1 : 0) {
        if (cells[i]) {
            const size_t padding = cells[i + 1] ? widths[column] + 2 - width_of(cells[i]) : 0;
            text_add(out, "%*s%s%*s", column ? 0 : indent, "", cells[i], (int)padding, "");
            continue;
        }
        while (out->length && out->bytes[out->length - 1] == ' ')
            out->length--;
        text_add(out, "\n");
    }
}
