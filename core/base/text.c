#include "base/text.h"

#include <stdlib.h>
#include <string.h>

text text_new(scope *s)
{
    text t = {.owner = s};
    t.bytes = scope_reserve(s, NULL, &t.capacity, 1, 1);
    return t;
}

static char *make_room(text *t, size_t count)
{
    t->bytes = scope_reserve(t->owner, t->bytes, &t->capacity, t->length + count + 1, 1);
    char *end = t->bytes + t->length;
    t->length += count;
    t->bytes[t->length] = '\0';
    return end;
}

void text_append(text *t, const void *bytes, size_t count)
{
    if (count)
        memcpy(make_room(t, count), bytes, count);
}

__attribute__((format(printf, 2, 0))) static void add_list(text *t, const char *format,
                                                           va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const size_t length = format_list_into(NULL, 0, format, again);
    va_end(again);
    format_list_into(make_room(t, length), length + 1, format, arguments);
}

void text_add(text *t, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_list(t, format, arguments);
    va_end(arguments);
}

char *text_of(scope *s, const char *format, ...)
{
    text t = {.owner = s};
    va_list arguments;
    va_start(arguments, format);
    add_list(&t, format, arguments);
    va_end(arguments);
    return t.bytes;
}

char *text_slice(scope *s, const char *start, size_t length)
{
    return memcpy(NEW(s, char, length + 1), start, length);
}

void strings_add(scope *s, strings *list, const char *item)
{
    list->items = scope_reserve(s, list->items, &list->capacity, list->count + 2, sizeof item);
    list->items[list->count++] = item;
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char *strings_repeated(scope *s, strings list)
{
    if (list.count < 2)
        return NULL;
    const char **sorted = scope_copy(s, list.items, list.count, sizeof *sorted);
    qsort(sorted, list.count, sizeof *sorted, compare_strings);
    for (size_t i = 1; i < list.count; i++)
        if (!strcmp(sorted[i - 1], sorted[i]))
            return sorted[i];
    return NULL;
}

strings text_split(scope *s, const char *whole, const char *separators)
{
    strings pieces = {0};
    char *rest = text_slice(s, whole, strlen(whole));
    while (rest)
        strings_add(s, &pieces, strsep(&rest, separators));
    return pieces;
}

char *text_join(scope *s, strings list, const char *separator)
{
    text joined = text_new(s);
    for (size_t i = 0; i < list.count; i++)
        text_add(&joined, "%s%s", i ? separator : "", list.items[i]);
    return joined.bytes;
}

char *text_trim(scope *s, const char *whole)
{
    static const char blanks[] = " \t\r\n";
    whole += strspn(whole, blanks);
    size_t length = strlen(whole);
    while (length && strchr(blanks, whole[length - 1]))
        length--;
    return text_slice(s, whole, length);
}

static int folded(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool text_same(const char *a, const char *b)
{
    for (; folded(*a) == folded(*b); a++, b++)
        if (!*a)
            return true;
    return false;
}

bool text_ends_with(const char *whole, const char *suffix)
{
    const size_t length = strlen(whole), tail = strlen(suffix);
    return length >= tail && text_same(whole + length - tail, suffix);
}

size_t text_position(const char *wanted, const char *const *names, size_t count)
{
    size_t loose = count, loose_matches = 0;
    for (size_t i = 0; i < count; i++) {
        if (!strcmp(names[i], wanted))
            return i;
        if (text_same(names[i], wanted)) {
            loose = i;
            loose_matches++;
        }
    }
    return loose_matches == 1 ? loose : count;
}

size_t text_width(const char *start, size_t length)
{
    size_t width = 0;
    for (size_t i = 0; i < length; i++)
        width += ((unsigned char)start[i] & 0xC0) != 0x80;
    return width;
}

enum { LONGEST_COMPARED = 48 };

/* Insertions, deletions, substitutions and swaps of neighbours. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t rows = strnlen(a, LONGEST_COMPARED), columns = strnlen(b, LONGEST_COMPARED);
    size_t d[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            const size_t gap = MINIMUM(d[i - 1][j], d[i][j - 1]) + 1;
            const size_t change = d[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1]));
            d[i][j] = MINIMUM(gap, change);
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
                folded(a[i - 2]) == folded(b[j - 1]))
                d[i][j] = MINIMUM(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[rows][columns];
}

const char *text_suggestion(scope *s, const char *typed, const char *const *known, size_t count)
{
    const char *nearest = NULL;
    const size_t length = strlen(typed);
    const size_t letters = length - strspn(typed, "-");
    size_t least = MINIMUM(letters, 1 + (letters + 2) / 3);
    for (size_t i = 0; i < count; i++) {
        const bool part = length >= 3 && strcasestr(known[i], typed);
        const size_t edits = edit_distance(typed, known[i]);
        const size_t distance = part ? MINIMUM(edits, 1) : edits;
        if (distance < least) {
            least = distance;
            nearest = known[i];
        }
    }
    return nearest ? text_of(s, "; did you mean '%s'?", nearest) : "";
}

text text_from(scope *s, const char *string)
{
    text copy = text_new(s);
    text_append(&copy, string, strlen(string));
    return copy;
}
