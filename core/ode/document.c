#include "ode/document.h"

#include "ode/spelling.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_OBJECTS = 16 };

typedef struct origin {
    const char *place, *line;
} origin;

struct document {
    scope *scope;
    text top, objects[MOST_OBJECTS];
    strings object_names;
    origin *origins;
    size_t count, capacity;
};

document *document_new(scope *s)
{
    document *d = NEW(s, document, 1);
    *d = (document){.scope = s, .top = text_from(s, "{\"format\": 1")};
    return d;
}

static void write_string(text *out, const char *c)
{
    text_append(out, "\"", 1);
    for (; *c; c++)
        if (*c == '"' || *c == '\\' || (unsigned char)*c < ' ')
            text_add(out, "\\u%04x", (unsigned)*c);
        else
            text_append(out, c, 1);
    text_append(out, "\"", 1);
}

static text *object_named(document *d, const char *name)
{
    const size_t i = text_position(name, d->object_names.items, d->object_names.count);
    if (i == d->object_names.count) {
        strings_add(d->scope, &d->object_names, name);
        d->objects[i] = text_new(d->scope);
    }
    return &d->objects[i];
}

static void add_origin(document *d, const char *object, const char *key, size_t length, size_t line)
{
    scope *s = d->scope;
    d->origins = scope_reserve(s, d->origins, &d->capacity, d->count + 1, sizeof(origin));
    d->origins[d->count++] =
        (origin){text_of(s, "%s%s%.*s", object ? object : "", object ? "." : "", (int)length, key),
                 text_of(s, "line %zu", line)};
}

void document_put(document *d, const char *object, translation entry, size_t line)
{
    text *out = object ? object_named(d, object) : &d->top;
    text_add(out, "%s", out->length ? ",\n" : "");
    write_string(out, entry.key);
    text_add(out, ": %s", entry.is_list ? "[" : "");
    for (size_t i = 0; i < entry.formulas.count; i++) {
        text_add(out, "%s", i ? ", " : "");
        write_string(out, entry.formulas.items[i]);
    }
    text_add(out, "%s", entry.is_list ? "]" : "");
    if (line)
        add_origin(d, object, entry.key, strlen(entry.key), line);
    if (line && entry.key[word_length(entry.key)] == '(')
        add_origin(d, object, entry.key, word_length(entry.key), line);
}

static int compare_origins(const void *a, const void *b)
{
    return strcmp(((const origin *)a)->place, ((const origin *)b)->place);
}

static const char *line_of(const void *context, const char *place)
{
    const document *d = context;
    const origin *found =
        d->count ? bsearch(&(origin){place}, d->origins, d->count, sizeof(origin), compare_origins)
                 : NULL;
    return found ? found->line : place;
}

text document_finish(document *d, scope *parent)
{
    if (d->count)
        qsort(d->origins, d->count, sizeof(origin), compare_origins);
    text whole = text_from(scope_aliased(parent, line_of, d), d->top.bytes);
    for (size_t i = 0; i < d->object_names.count; i++)
        text_add(&whole, ",\n\"%s\": {%s}", d->object_names.items[i], d->objects[i].bytes);
    text_add(&whole, "}\n");
    return whole;
}
