#include "report/console.h"

#include "base/encoding.h"
#include "base/file.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

__attribute__((weak)) int console_descriptor(void)
{
    return STDOUT_FILENO;
}

const char *console_path(scope *s)
{
    return text_of(s, "/dev/fd/%d", console_descriptor());
}

/* Links are followed one by one, since the last leads to whatever the descriptor has open. */
bool console_is_at(scope *s, const char *path)
{
    enum { MOST_LINKS = 40 };
    const char *descriptors = path_absolute(s, "/dev/fd"), *own = path_name(console_path(s));
    for (int links = 0; links < MOST_LINKS; links++) {
        const char *folder = path_absolute(s, path_folder(s, path));
        if (!strcmp(folder, descriptors))
            return !strcmp(path_name(path), "1") || !strcmp(path_name(path), own);
        char target[PATH_MAX] = "";
        if (readlink(path, target, sizeof target - 1) < 0)
            break;
        path = *target == '/' ? text_of(s, "%s", target) : text_of(s, "%s/%s", folder, target);
    }
    return false;
}

void console_write(scope *s, text content)
{
    if (!file_write_all(console_descriptor(), content.bytes, content.length))
        fail(s, GLINT_FAILED, "cannot write standard output: %s", strerror(errno));
}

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
