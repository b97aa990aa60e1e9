#include "ode/translator.h"

#include "base/limits.h"
#include "ode/spelling.h"

#include <string.h>

void translator_reject(const translator *x, const char *format, ...)
{
    char reason[1024];
    va_list arguments;
    va_start(arguments, format);
    format_list_into(reason, sizeof reason, format, arguments);
    va_end(arguments);
    const char *rest = past_spaces(x->at);
    size_t shown = strnlen(rest, 30);
    while ((rest[shown] & 0xC0) == 0x80)
        shown--;
    scope *at = at_line(x->table->scope, x->statement->line);
    if (!shown)
        refuse(at, "%s\n    at the end of the formula", reason);
    refuse(at, "%s\n    at: %.*s%s", reason, (int)shown, rest, rest[shown] ? "..." : "");
}

void translator_warn(translator *x, const char *message)
{
    enum { MOST_WARNINGS = 20 };
    symbols *table = x->table;
    if (table->warned_line != x->statement->line && table->warnings++ < MOST_WARNINGS)
        warn(at_line(table->scope, x->statement->line), NOTE_INPUT, "%s", message);
    table->warned_line = x->statement->line;
}

bool translator_accept(translator *x, const char *wanted)
{
    x->at = past_spaces(x->at);
    const bool found = begins_with(x->at, wanted);
    x->at += found ? strlen(wanted) : 0;
    return found;
}

void translator_expect(translator *x, const char *wanted)
{
    if (*wanted ? translator_accept(x, wanted) : !*past_spaces(x->at))
        return;
    x->at = past_spaces(x->at);
    if (word_length(x->at) ? !word_length(wanted) : *wanted != '(' && strspn(x->at, DIGITS "("))
        translator_reject(x, "an operator is missing; write a product with '*', as in 2*x");
    if (*x->at == ',' && strspn(x->at + 1, DIGITS))
        translator_reject(x, "a decimal comma, or an argument too many; write a point, as in 0.5");
    if (*x->at == '%')
        translator_reject(x,
                          "'%%' is no operator; a remainder is mod(x, y), and # starts a comment");
    if (*wanted)
        translator_reject(x, "expected '%s'", wanted);
    translator_reject(x, "expected an operator or the end");
}

void translator_write(translator *x, const char *piece)
{
    text_append(x->out, piece, strlen(piece));
}

void translator_spend(const translator *x, size_t work)
{
    x->table->work += work;
    if (x->table->work > MAX_EXPRESSION_NODES || x->out->length > MAX_JSON_BYTES)
        translator_reject(x, "written out, the file is past the limit of %d operations",
                          MAX_EXPRESSION_NODES);
}

const char *translator_add_local(translator *x, const char *name, size_t length)
{
    if (x->local_count == MOST_LOCALS)
        translator_reject(x, "there are more arguments and indices than the limit of %d",
                          MOST_LOCALS);
    translator_spend(x, 4 + length);
    const char *spelling = symbols_unused(x->table, text_slice(x->table->scope, name, length));
    for (size_t i = 0; i < x->local_count; i++)
        if (!strcmp(x->locals[i].spelling, spelling))
            translator_reject(x, "%.*s is an argument or an index already", (int)length, name);
    x->locals[x->local_count++] = (local){text_slice(x->table->scope, name, length), spelling};
    return spelling;
}

void translate_until(translator *x, const char *closing)
{
    if (++x->depth > MAX_EXPRESSION_DEPTH)
        translator_reject(x, "nested deeper than the limit of %d, or defined in terms of itself",
                          MAX_EXPRESSION_DEPTH);
    x->formula(x);
    x->depth--;
    translator_expect(x, closing);
}
