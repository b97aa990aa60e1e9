/* Strings that live in a scope. */
#ifndef GLINT_BASE_TEXT_H
#define GLINT_BASE_TEXT_H

#include "base/format.h"
#include "base/scope.h"

/* A growing string, always terminated. It may hold any bytes. */
typedef struct text {
    scope *owner;
    char *bytes;
    size_t length, capacity;
} text;

text text_new(scope *s);
text text_from(scope *s, const char *string);
void text_append(text *t, const void *bytes, size_t count);
void text_add(text *t, const char *format, ...) PRINTF_LIKE(2);

char *text_of(scope *s, const char *format, ...) PRINTF_LIKE(2) __attribute__((returns_nonnull));
char *text_slice(scope *s, const char *start, size_t length) __attribute__((returns_nonnull));

/* A growing list of strings, which ends with NULL once it has an item. Start it at zero. */
typedef struct strings {
    const char **items;
    size_t count, capacity;
} strings;

void strings_add(scope *s, strings *list, const char *item);

/* An item that stands more than once, or NULL. */
const char *strings_repeated(scope *s, strings list);

/* The pieces between separators, empty ones too. */
strings text_split(scope *s, const char *whole, const char *separators);
char *text_join(scope *s, strings list, const char *separator);

/* Without the white space at its ends. */
char *text_trim(scope *s, const char *whole);

/* These ignore the case of ASCII letters, in every locale. */
bool text_same(const char *a, const char *b);
bool text_ends_with(const char *whole, const char *suffix);

/* Where the name stands, or `count`. Letter case may differ if that leaves no doubt. */
size_t text_position(const char *wanted, const char *const *names, size_t count);

/* The number of UTF-8 characters in so many bytes. */
size_t text_width(const char *start, size_t length);

/* "; did you mean 'x'?" for the nearest of the known names, or "" if none is near. */
const char *text_suggestion(scope *s, const char *typed, const char *const *known, size_t count);

#endif
