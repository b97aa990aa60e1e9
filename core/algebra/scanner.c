#include "algebra/scanner.h"

#include "base/encoding.h"

#include <string.h>

typedef struct spelling {
    const char *written;
    char meaning;
} spelling;

/* Operators as papers and other languages write them; 'q' is Julia's exact quotient, 'r' is the
 * root, and '2' and '3' are raised. 'l' and 'g' are <= and >=, and 'n' is !=. */
static const spelling spellings[] = {
    {"**", '^'}, {"//", 'q'}, {"−", '-'},  {"–", '-'},  {"‐", '-'},  {"‑", '-'},
    {"×", '*'},  {"·", '*'},  {"⋅", '*'},  {"∗", '*'},  {"÷", '/'},  {"⁄", '/'},
    {"∕", '/'},  {"√", 'r'},  {"²", '2'},  {"³", '3'},  {"<=", 'l'}, {">=", 'g'},
    {"==", '='}, {"!=", 'n'}, {"&&", '&'}, {"||", '|'},
};

char operator_at(const char *c, size_t *length)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (*c == spellings[i].written[0]) {
            *length = strlen(spellings[i].written);
            if (!strncmp(c, spellings[i].written, *length))
                return spellings[i].meaning;
        }
    *length = 1;
    if (*c && strchr("+-*/^()[],<>&|", *c))
        return *c;
    return '\0';
}

size_t name_length(const char *start)
{
    const char *c = start;
    for (size_t length; !operator_at(c, &length) && !space_length(c) && utf8_length(c);) {
        const bool letter = (*c >= 'a' && *c <= 'z') || (*c >= 'A' && *c <= 'Z') || *c == '_';
        if (!letter && (unsigned char)*c < 0x80 && !(c > start && (is_digit(*c) || *c == '\'')))
            break;
        c += utf8_length(c);
    }
    return (size_t)(c - start);
}

_Noreturn void reject_at(const parser *p, const char *at, const char *reason)
{
    enum { CONTEXT = 36 };
    const char *from = at - p->source > CONTEXT ? at - CONTEXT : p->source;
    const char *to = at + strnlen(at, CONTEXT);
    while (from < at && !utf8_length(from))
        from++;
    while (to > at && !utf8_length(to))
        to--;
    const char *cut = from > p->source ? "..." : "";
    refuse(p->scope, "at position %zu: %s\n    %s%.*s%s\n    %*s^",
           text_width(p->source, (size_t)(at - p->source)) + 1, reason, cut, (int)(to - from), from,
           *to ? "..." : "", (int)(strlen(cut) + text_width(from, (size_t)(at - from))), "");
}

void skip_spaces(parser *p)
{
    while (space_length(p->at))
        p->at += space_length(p->at);
}

bool scan(parser *p, char wanted)
{
    skip_spaces(p);
    size_t length;
    if (operator_at(p->at, &length) != wanted)
        return false;
    p->at += length;
    return true;
}

const char *how_to_begin(const char *found)
{
    return *found == '|' ? "expected a number, a name or '('; for |x|, write abs(x)"
                         : "expected a number, a name or '('";
}

_Noreturn void reject_leftover(const parser *p, const char *expected)
{
    if (*p->at == '%')
        reject_at(p, p->at, "'%' is no operator; for a remainder, write mod(x, y)");
    const bool after_digit = p->at > p->source && is_digit(p->at[-1]);
    if (*p->at == ',' && after_digit && is_digit(p->at[1]))
        reject_at(p, p->at, "a decimal comma; write a point, as in 0.5");
    size_t length;
    const char next = operator_at(p->at, &length);
    const char *number = p->at;
    while (number > p->source && (is_digit(number[-1]) || number[-1] == '.'))
        number--;
    if (after_digit && name_length(p->at))
        reject_at(p, p->at,
                  text_of(p->scope, "an operator is missing; write %.*s*%.*s",
                          (int)MINIMUM(p->at - number, 30), number, (int)name_length(p->at),
                          p->at));
    if (name_length(p->at) || is_digit(*p->at) || next == '(' || next == 'r')
        reject_at(p, p->at, "an operator is missing; write a product with '*'");
    reject_at(p, p->at, expected);
}
