#include "base/scope.h"

#include "base/format.h"

#include <malloc.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64, LEAST_LAZY_BYTES = 1 << 20, LARGEST_BLOCK = 1 << 14 };

/* Small allocations share blocks, unless a sanitizer is to watch the bounds of each. */
#if defined __SANITIZE_ADDRESS__ || defined INSTRUMENTED
enum { LEAST_UNSHARED_BYTES = 0 };
#else
enum { LEAST_UNSHARED_BYTES = LARGEST_BLOCK / 8 };
#endif

typedef struct holding {
    struct holding *older, *newer;
    void (*release)(void *);
    void *resource;
} holding;

typedef struct landing {
    jmp_buf jump;
    glint_error *error;
} landing;

struct scope {
    scope *parent, *root;
    const char *place;
    place_alias *alias;
    const void *alias_context;
    holding *newest;
    holding *in_parent;
    char *block; /* the newest that small allocations share */
    size_t block_size, block_used;
    warning_handler *on_warning;
    void *context;
    bool private;
    landing *landing; /* in the root alone */
};

scope *scope_open(warning_handler *handler, void *context)
{
    scope *s = malloc(sizeof *s);
    if (s)
        *s = (scope){.root = s, .on_warning = handler, .context = context};
    return s;
}

void scope_defer(scope *s, void (*release)(void *), void *resource)
{
    holding *held = malloc(sizeof *held);
    if (!held) {
        release(resource);
        fail_out_of_memory(s);
    }
    *held = (holding){.older = s->newest, .release = release, .resource = resource};
    if (s->newest)
        s->newest->newer = held;
    s->newest = held;
}

static void release_scope(void *resource)
{
    scope *s = resource;
    for (holding *held = s->newest, *older; held; held = older) {
        older = held->older;
        held->release(held->resource);
        free(held);
    }
    free(s);
}

scope *scope_child(scope *parent)
{
    scope *s = malloc(sizeof *s);
    if (!s)
        fail_out_of_memory(parent);
    *s = (scope){.parent = parent,
                 .root = parent->root,
                 .alias = parent->alias,
                 .alias_context = parent->alias_context};
    scope_defer(parent, release_scope, s);
    s->in_parent = parent->newest;
    return s;
}

scope *scope_at(scope *parent, const char *place)
{
    scope *s = scope_child(parent);
    if (s->alias)
        place = s->alias(s->alias_context, place);
    s->place = scope_copy(s, place, strlen(place) + 1, 1);
    return s;
}

scope *scope_aliased(scope *parent, place_alias *alias, const void *context)
{
    scope *s = scope_child(parent);
    s->alias = alias;
    s->alias_context = context;
    return s;
}

scope *scope_listening(scope *parent, warning_handler *handler, void *context, bool private)
{
    scope *s = scope_child(parent);
    s->on_warning = handler;
    s->context = context;
    s->private = private;
    return s;
}

void scope_close(scope *s)
{
    if (!s)
        return;
    holding *held = s->in_parent;
    if (held) {
        if (held->older)
            held->older->newer = held->newer;
        *(held->newer ? &held->newer->older : &s->parent->newest) = held->older;
        free(held);
    }
    release_scope(s);
}

/* Fresh pages from calloc are zero already, and take no memory until they are written. */
static void *allocate_lazily(scope *s, size_t bytes)
{
    char *memory = calloc(1, bytes + ALIGNMENT - 1);
    if (!memory)
        fail_out_of_memory(s);
    scope_defer(s, free, memory);
    return memory + -(uintptr_t)memory % ALIGNMENT;
}

static void *allocate_apart(scope *s, size_t bytes)
{
    void *memory = memalign(ALIGNMENT, bytes ? bytes : 1);
    if (!memory)
        fail_out_of_memory(s);
    scope_defer(s, free, memory);
    return memory;
}

/* The blocks double in size, since most scopes need little. */
static void *allocate_in_block(scope *s, size_t bytes)
{
    const size_t padded = (MAXIMUM(bytes, 1) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (padded > s->block_size - s->block_used) {
        const size_t size = MINIMUM(2 * MAXIMUM(s->block_size, padded), LARGEST_BLOCK);
        s->block = allocate_apart(s, size);
        s->block_size = size;
        s->block_used = 0;
    }
    s->block_used += padded;
    return s->block + s->block_used - padded;
}

void *scope_allocate(scope *s, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        fail_out_of_memory(s);
    if (bytes >= LEAST_LAZY_BYTES)
        return allocate_lazily(s, bytes);
    const bool shares = (ptrdiff_t)bytes < LEAST_UNSHARED_BYTES;
    return memset(shares ? allocate_in_block(s, bytes) : allocate_apart(s, bytes), 0, bytes);
}

void *scope_copy(scope *s, const void *items, size_t count, size_t size)
{
    void *copy = scope_allocate(s, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void *scope_reserve(scope *s, void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    const size_t larger = needed + *capacity + 16;
    void *copy = scope_allocate(s, larger, size);
    if (items)
        memcpy(copy, items, *capacity * size);
    *capacity = larger;
    return copy;
}

bool scope_try(scope *s, void (*job)(void *), void *context, glint_error *error)
{
    scope *const root = s->root;
    landing *const outer = root->landing;
    landing here = {.error = error};
    root->landing = &here;
    if (setjmp(here.jump)) {
        root->landing = outer;
        return false;
    }
    job(context);
    root->landing = outer;
    return true;
}

static void write_places(const scope *s, char *message, size_t size)
{
    if (!s)
        return;
    write_places(s->parent, message, size);
    if (s->place) {
        const size_t used = strlen(message);
        format_into(message + used, size - used, "%s: ", s->place);
    }
}

/* Messages quote users' files, whose control characters must not reach a terminal. */
__attribute__((format(printf, 3, 0))) static void compose(const scope *s, glint_error *error,
                                                          const char *format, va_list arguments)
{
    char *message = error->message;
    message[0] = '\0';
    write_places(s, message, sizeof error->message);
    const size_t used = strlen(message);
    format_list_into(message + used, sizeof error->message - used, format, arguments);
    for (char *c = message; *c; c++)
        if ((unsigned char)*c < ' ' && *c != '\n' && *c != '\t')
            *c = '?';
}

void fail(scope *s, glint_status status, const char *format, ...)
{
    glint_error error = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    compose(s, &error, format, arguments);
    va_end(arguments);
    landing *target = s->root->landing;
    if (target->error)
        *target->error = error;
    longjmp(target->jump, 1);
}

void fail_out_of_memory(scope *s)
{
    fail(s, GLINT_FAILED, "out of memory");
}

void warn(scope *s, warning_kind kind, const char *format, ...)
{
    glint_error warning;
    va_list arguments;
    va_start(arguments, format);
    compose(s, &warning, format, arguments);
    va_end(arguments);
    for (; s; s = s->private ? NULL : s->parent)
        if (s->on_warning)
            s->on_warning(s->context, kind, warning.message);
}
