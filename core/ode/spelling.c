#include "ode/spelling.h"

#include "base/encoding.h"

#include <string.h>

static const struct {
    const char *written, *plain;
} spellings[] = {{"−", "-"},  {"–", "-"},  {"‐", "-"},  {"‑", "-"},  {"×", "*"}, {"·", "*"},
                 {"⋅", "*"},  {"∗", "*"},  {"÷", "/"},  {"⁄", "/"},  {"∕", "/"}, {"²", "^2"},
                 {"³", "^3"}, {"’", "'"},  {"‘", "'"},  {"′", "'"},  {"´", "'"}, {"…", ".."},
                 {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"**", "^"}, {"“", "\""}};

char *plainly_spelt(scope *s, const char *line)
{
    text plain = text_new(s);
    while (*line) {
        size_t length = space_length(line);
        const char *instead = length ? " " : NULL;
        for (size_t i = 0; !instead && i < COUNT_OF(spellings); i++)
            if (*line == *spellings[i].written && begins_with(line, spellings[i].written)) {
                instead = spellings[i].plain;
                length = strlen(spellings[i].written);
            }
        text_append(&plain, instead ? instead : line, instead ? strlen(instead) : 1);
        line += instead ? length : 1;
    }
    return plain.bytes;
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : (unsigned char)c;
}

size_t word_length(const char *c)
{
    size_t n = 0;
    while ((lower(c[n]) >= 'a' && lower(c[n]) <= 'z') || c[n] == '_' ||
           (lower(c[n]) >= 0x80 && !begins_with(c + n, "√")) || (n && c[n] >= '0' && c[n] <= '9'))
        n++;
    return n;
}

int word_compare(const char *word, size_t length, const char *other)
{
    for (size_t i = 0; i < length; i++)
        if (lower(word[i]) != lower(other[i]))
            return lower(word[i]) - lower(other[i]);
    return -lower(other[length]);
}

bool begins_with(const char *whole, const char *prefix)
{
    while (*prefix && lower(*whole) == lower(*prefix))
        whole++, prefix++;
    return !*prefix;
}

const char *past_spaces(const char *c)
{
    return c + strspn(c, " ");
}

const char *outside_brackets(const char *c, const char *stops)
{
    for (size_t depth = 0; *c && (depth || !strchr(stops, *c)); c++)
        if (*c == '(' || *c == '[')
            depth++;
        else if (depth && (*c == ')' || *c == ']'))
            depth--;
    return c;
}
