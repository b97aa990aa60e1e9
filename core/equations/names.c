#include "equations/names.h"

#include "equations/user_functions.h"

#include <stdlib.h>
#include <string.h>

typedef struct entry {
    const char *name, *key; /* of the object that defines it */
    const cJSON *definition;
    expression meaning;
    enum { UNREAD, WAITING, KNOWN } state;
} entry;

struct name_table {
    scope *scope;
    expression_graph *graph;
    vocabulary words;
    entry *entries; /* sorted by name */
    size_t count;
    /* Definitions to read, last first. A stack of our own lets a chain of them be of any length. */
    entry **pending;
    size_t pending_count, pending_capacity;
};

static int compare_entries(const void *a, const void *b)
{
    return strcmp(((const entry *)a)->name, ((const entry *)b)->name);
}

static void postpone(name_table *table, entry *e)
{
    table->pending = scope_reserve(table->scope, table->pending, &table->pending_capacity,
                                   table->pending_count + 1, sizeof(entry *));
    table->pending[table->pending_count++] = e;
}

/* An unread definition is put on the stack, and a variable stands in for it. */
static bool find(void *context, const char *name, expression *meaning)
{
    name_table *table = context;
    entry *e =
        bsearch(&(entry){.name = name}, table->entries, table->count, sizeof *e, compare_entries);
    if (!e)
        return false;
    if (e->state == WAITING)
        refuse(scope_at(table->scope, text_of(table->scope, "%s.%s", e->key, e->name)),
               "the definition of %s depends on itself", e->name);
    if (e->state == UNREAD)
        postpone(table, e);
    *meaning = e->state == KNOWN
                   ? e->meaning
                   : graph_variable(table->graph, table->count + (size_t)(e - table->entries));
    return true;
}

expression names_parse(name_table *table, const cJSON *item, const char *place)
{
    scope *at = scope_at(table->scope, place);
    const expression parsed =
        parse_expression(at, table->graph, formula_text(at, item), &table->words);
    scope_close(at);
    return parsed;
}

static void resolve(name_table *table, entry *wanted)
{
    for (postpone(table, wanted); table->pending_count;) {
        const size_t depth = table->pending_count;
        entry *e = table->pending[depth - 1];
        if (e->state != KNOWN) {
            char place[128];
            format_into(place, sizeof place, "%s.%s", e->key, e->name);
            e->state = WAITING;
            e->meaning = names_parse(table, e->definition, place);
        }
        if (table->pending_count == depth) {
            e->state = KNOWN;
            table->pending_count--;
        }
    }
}

static void add(name_table *table, entry e)
{
    if (!is_valid_name(e.name))
        refuse(table->scope,
               "'%s' cannot be a name: a name is letters, digits and '_', and starts "
               "with a letter",
               e.name);
    strings_add(table->scope, &table->words.names, e.name);
    table->entries[table->count++] = e;
}

typedef struct attempt {
    scope *scope;
    const cJSON *item;
} attempt;

static void read_constant(void *context)
{
    const attempt *a = context;
    json_real(a->scope, a->item, "");
}

bool is_plain_constant(scope *s, const cJSON *item)
{
    attempt a = {scope_listening(s, NULL, NULL, true), item};
    glint_error ignored;
    const bool plain = scope_try(a.scope, read_constant, &a, &ignored);
    scope_close(a.scope);
    return plain;
}

name_table *names_new(scope *s, expression_graph *g, strings variables, const cJSON *root)
{
    const cJSON *definitions = json_object(s, root, "definitions"),
                *parameters = json_object(s, root, "parameters");
    name_table *table = NEW(s, name_table, 1);
    *table = (name_table){
        .scope = s,
        .graph = g,
        .words = {.find = find, .context = table},
        .entries =
            NEW(s, entry, variables.count + json_count(definitions) + json_count(parameters))};
    for (size_t i = 0; i < variables.count; i++)
        add(table, (entry){variables.items[i], NULL, NULL, graph_variable(g, i), KNOWN});
    for (const cJSON *item = definitions ? definitions->child : NULL; item; item = item->next)
        add(table, (entry){.name = item->string, .key = "definitions", .definition = item});
    for (const cJSON *item = parameters ? parameters->child : NULL; item; item = item->next)
        if (!is_plain_constant(s, item))
            add(table, (entry){.name = item->string, .key = "parameters", .definition = item});
    user_functions_add(s, g, json_object(s, root, "functions"), &table->words);

    qsort(table->entries, table->count, sizeof *table->entries, compare_entries);
    for (size_t i = 1; i < table->count; i++)
        if (!compare_entries(&table->entries[i - 1], &table->entries[i]))
            refuse(s, "the name %s has two meanings%s", table->entries[i].name,
                   strcmp(table->entries[i].name, "t") ? "" : "; it is the time");
    for (size_t i = 0; i < table->count; i++)
        resolve(table, &table->entries[i]);
    user_functions_check(&table->words, variables.count);
    return table;
}

expression names_meaning(name_table *table, const char *name)
{
    expression meaning = 0;
    find(table, name, &meaning);
    return meaning;
}
