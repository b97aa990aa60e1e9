#include "equations/blocks.h"

#include <string.h>

enum { STRIP = 128, MOST_SAVED = 64 };

block *block_new(scope *s, block *outer, int level, int indent)
{
    const block fresh = {outer, level, indent, .code = text_new(s), .ending = text_new(s)};
    return scope_copy(s, &fresh, 1, sizeof fresh);
}

void block_add(block *b, addition item)
{
    b->additions = scope_reserve(b->code.owner, b->additions, &b->addition_capacity,
                                 b->addition_count + 1, sizeof item);
    b->additions[b->addition_count++] = item;
}

void block_write(const block *b, text *out)
{
    text_add(out, "%s", b->code.bytes);
    for (size_t k = 0; k < b->addition_count; k++)
        text_add(out, "%*s%s += %s;\n", b->indent, "", b->additions[k].total,
                 b->additions[k].value);
    text_add(out, "%s", b->ending.bytes);
}

static void write_indented(text *out, const char *lines)
{
    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1)
        text_add(out, "    %.*s\n", (int)(end - lines), lines);
}

static void write_strips(const block *b)
{
    block *outer = b->outer;
    const int i = b->level;
    const char *over_strip =
        text_of(b->code.owner, "for (long i%d = first; i%d < end; i%d++)", i, i, i);
    BLOCK_LINE(outer, code, "for (long first = %s; first <= %s; first += %d) {", b->from, b->to,
               STRIP);
    BLOCK_LINE(outer, code, "    const long end = first + %d <= %s ? first + %d : %s + 1;", STRIP,
               b->to, STRIP, b->to);
    BLOCK_LINE(outer, code, "    double saved[%zu][%d];", b->addition_count, STRIP);
    BLOCK_LINE(outer, code, "    %s {", over_strip);
    write_indented(&outer->code, b->code.bytes);
    for (size_t k = 0; k < b->addition_count; k++)
        BLOCK_LINE(outer, code, "        saved[%zu][i%d - first] = %s;", k, i,
                   b->additions[k].value);
    write_indented(&outer->code, b->ending.bytes);
    BLOCK_LINE(outer, code, "    %s", "}");
    for (size_t k = 0; k < b->addition_count; k++)
        if (b->additions[k].moves)
            BLOCK_LINE(outer, code, "    %s %s += saved[%zu][i%d - first];", over_strip,
                       b->additions[k].total, k, i);
    BLOCK_LINE(outer, code, "    %s {", over_strip);
    for (size_t k = 0; k < b->addition_count; k++)
        if (!b->additions[k].moves)
            BLOCK_LINE(outer, code, "        %s += saved[%zu][i%d - first];", b->additions[k].total,
                       k, i);
    BLOCK_LINE(outer, code, "    %s", "}");
}

void block_close(block *b, bool in_strips)
{
    const size_t count = b->addition_count;
    const bool hindered = count > 1 || (count == 1 && !b->additions->moves);
    if (in_strips && hindered && count <= MOST_SAVED && !b->has_loops) {
        write_strips(b);
    } else {
        BLOCK_LINE(b->outer, code, "for (long i%d = %s; i%d <= %s; i%d++) {", b->level, b->from,
                   b->level, b->to, b->level);
        block_write(b, &b->outer->code);
    }
    BLOCK_LINE(b->outer, code, "%s", "}");
    b->outer->has_loops = true;
}
