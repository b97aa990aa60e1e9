/* Scopes own resources and carry failures.
 *
 * All that is allocated in a scope, or deferred to it, is released when it closes, newest first.
 * `fail` jumps to the innermost scope_try of the scope's tree, so no function unwinds by hand and
 * no allocation returns NULL. A tree of scopes belongs to one thread at a time, and `fail` is never
 * called beneath a plugin's frame. */
#ifndef GLINT_BASE_SCOPE_H
#define GLINT_BASE_SCOPE_H

#include "base/warning.h"

#include <glint/glint.h>
#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define MINIMUM(a, b) ((a) < (b) ? (a) : (b))
#define MAXIMUM(a, b) ((a) > (b) ? (a) : (b))
#define NEW(owner, type, count) ((type *)scope_allocate(owner, count, sizeof(type)))

typedef struct scope scope;
typedef void warning_handler(void *context, warning_kind kind, const char *message);

/* The root of a new tree, or NULL if memory is short. Warnings go to `handler`, if there is one. */
scope *scope_open(warning_handler *handler, void *context);

/* A scope that closes with its parent at the latest. */
scope *scope_child(scope *parent);

/* A child whose failures and warnings begin with "place: ". */
scope *scope_at(scope *parent, const char *place);

/* A child beneath which each place goes by the name that `alias` gives it. */
typedef const char *place_alias(const void *context, const char *place);
scope *scope_aliased(scope *parent, place_alias *alias, const void *context);

/* A child with a handler of its own. One that is `private` keeps its warnings from the rest. */
scope *scope_listening(scope *parent, warning_handler *handler, void *context, bool private);

void scope_close(scope *s);

/* Zeroed memory, aligned for any vector load. */
void *scope_allocate(scope *s, size_t count, size_t size) __attribute__((malloc, returns_nonnull));
void *scope_copy(scope *s, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));

/* `items`, or a larger copy of it, with room for `needed` of them. */
void *scope_reserve(scope *s, void *items, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

/* Has `release(resource)` called when the scope closes, or at once if this call fails. */
void scope_defer(scope *s, void (*release)(void *), void *resource);

/* Runs the job. Returns false, with `error` filled, if it fails. */
bool scope_try(scope *s, void (*job)(void *), void *context, glint_error *error);

_Noreturn void fail(scope *s, glint_status status, const char *format, ...) PRINTF_LIKE(3);
_Noreturn void fail_out_of_memory(scope *s);
#define refuse(s, ...) fail(s, GLINT_BAD_INPUT, __VA_ARGS__)

/* A warning goes to the handler of each scope from `s` up to the root. */
void warn(scope *s, warning_kind kind, const char *format, ...) PRINTF_LIKE(3);

#endif
