/* What the functions of glint.h share. Each object is the root of its own tree of scopes. */
#ifndef GLINT_LIBRARY_CALL_H
#define GLINT_LIBRARY_CALL_H

#include "base/journal.h"

/* `error` may be NULL. */
glint_status call_attempt(scope *s, void (*job)(void *), void *context, glint_error *error);

/* Opens a root in `*root` and runs the job. If that fails, it closes the root and returns false. */
bool call_create(scope **root, void (*job)(void *), void *context, glint_error *error);

glint_warning public_warning(warning_kind kind, const char *message);

/* A journal, as a caller sees it. Start it at zero. */
typedef struct warning_list {
    glint_warning *items;
    size_t capacity;
} warning_list;

void warning_list_update(scope *s, warning_list *list, const journal *all);

#endif
