#include "equations/names.h"

#include "algebra/scanner.h"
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
    lowering *lowering;
    const cJSON *root;
    size_t variables;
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

static entry *entry_named(const name_table *table, const char *name)
{
    return bsearch(&(entry){.name = name}, table->entries, table->count, sizeof(entry),
                   compare_entries);
}

static expression stem_variable(const name_table *table, size_t which)
{
    return graph_variable(table->graph, FIRST_STEM + which);
}

/* Reads q3 as q[3]. Until its definitions are read, an array may have any index. */
static bool find_element(const name_table *table, const char *name, expression *meaning)
{
    const stems *all = &table->lowering->stems;
    long index;
    for (size_t which = 0; stems_split(all, name, &which, &index); which++)
        if (all->items[which].unread ||
            stem_stretch(&all->items[which], (double)index, (double)index)) {
            *meaning = graph_binary(table->graph, OP_ELEMENT, stem_variable(table, which),
                                    graph_number(table->graph, real_of((double)index)));
            return true;
        }
    return false;
}

static bool is_array(void *context, const char *name)
{
    const stems *all = &((const name_table *)context)->lowering->stems;
    return stems_find(all, name) < all->count;
}

/* Names such as m1 and m2 make an array m as well. */
static bool find_array(void *context, const char *name, expression *meaning)
{
    const name_table *table = context;
    const stems one = {&(stem){name}, 1};
    bool found = is_array(context, name);
    long index;
    for (size_t i = 0; !found && i < table->count; i++)
        found = stems_split(&one, table->entries[i].name, &(size_t){0}, &index);
    if (found)
        *meaning = stem_variable(table, stems_declare(table->scope, &table->lowering->stems, name));
    return found;
}

/* An unread definition is put on the stack, and a variable stands in for it. */
static bool find(void *context, const char *name, expression *meaning)
{
    name_table *table = context;
    entry *e = entry_named(table, name);
    if (!e)
        return find_element(table, name, meaning);
    if (e->state == WAITING)
        refuse(scope_at(table->scope, text_of(table->scope, "%s.%s", e->key, e->name)),
               "the definition of %s depends on itself", e->name);
    if (e->state == UNREAD)
        postpone(table, e);
    *meaning = e->state == KNOWN
                   ? e->meaning
                   : graph_variable(table->graph, table->variables + (size_t)(e - table->entries));
    return true;
}

static expression parse_written(name_table *table, const cJSON *item, const char *place,
                                const bound_index *index)
{
    vocabulary words = table->words;
    words.indices = index;
    scope *at = scope_at(table->scope, place);
    const expression parsed = parse_expression(at, table->graph, formula_text(at, item), &words);
    scope_close(at);
    return parsed;
}

static void read_pending(name_table *table)
{
    while (table->pending_count) {
        const size_t depth = table->pending_count;
        entry *e = table->pending[depth - 1];
        if (e->state != KNOWN) {
            char place[128];
            format_into(place, sizeof place, "%s.%s", e->key, e->name);
            e->state = WAITING;
            e->meaning = parse_written(table, e->definition, place, NULL);
        }
        if (table->pending_count == depth) {
            e->state = KNOWN;
            table->pending_count--;
        }
    }
}

static bool find_plain(void *context, const char *name, expression *meaning)
{
    entry *e = entry_named(context, name);
    if (!e)
        return false;
    postpone(context, e);
    read_pending(context);
    *meaning = e->meaning;
    return true;
}

static expression lower_at(name_table *table, expression written, const char *place)
{
    scope *at = scope_at(table->scope, place);
    const expression value = lower(at, table->lowering, written);
    scope_close(at);
    return value;
}

expression names_parse(name_table *table, const cJSON *item, const char *place)
{
    return lower_at(table, parse_written(table, item, place, NULL), place);
}

indexed_name names_key(scope *s, name_table *table, const char *key)
{
    for (;; read_pending(table)) {
        const indexed_name read = parse_indexed_name(s, table->graph, key, &table->words);
        if (!table->pending_count)
            return read;
    }
}

/* Joined as the lines of a formula, the values "1" and "-1" would make 0 of every element. */
static void check_not_values(name_table *table, const cJSON *item, const char *place,
                             indexed_name key)
{
    if (json_count(item) < 2 || key.over.from == key.over.to)
        return;
    scope *at = scope_at(table->scope, place);
    for (const cJSON *line = item->child; line; line = line->next)
        for (const char *c = line->valuestring; c && *c; c += MAXIMUM(name_length(c), 1))
            if (name_length(c) && text_same(text_slice(at, c, name_length(c)), key.index_name)) {
                scope_close(at);
                return;
            }
    refuse(at, "a range takes one formula, and not a value for each element; put the values among "
               "the parameters, as in \"a\": [1, -1], and write a[i]");
}

static expression parse_for_key(name_table *table, const cJSON *item, const char *place,
                                indexed_name key)
{
    if (cJSON_IsArray(item))
        check_not_values(table, item, place, key);
    return parse_written(table, item, place, &(bound_index){NULL, key.index_name, key.over.index});
}

void names_terms(name_table *table, const cJSON *item, const char *place, summands *list)
{
    scope *at = scope_at(table->scope, place);
    const indexed_name key = names_key(at, table, item->string);
    expression row;
    if (!find_array(table, key.name, &row))
        row = stem_variable(table, stems_declare(table->scope, &table->lowering->stems, key.name));
    row = graph_binary(table->graph, OP_ELEMENT, row, key.over.index);
    lower_terms(at, table->lowering, key.over, row, parse_for_key(table, item, place, key), list);
    scope_close(at);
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

bool is_derived(scope *s, const cJSON *parameter)
{
    return is_indexed(parameter->string) ||
           (!cJSON_IsArray(parameter) && !is_plain_constant(s, parameter));
}

typedef void definition_visitor(name_table *table, const char *key, const cJSON *item);

static void each_definition(name_table *table, definition_visitor *visit)
{
    const cJSON *definitions = json_object(table->scope, table->root, "definitions"),
                *parameters = json_object(table->scope, table->root, "parameters");
    for (const cJSON *item = definitions ? definitions->child : NULL; item; item = item->next)
        visit(table, "definitions", item);
    for (const cJSON *item = parameters ? parameters->child : NULL; item; item = item->next)
        if (is_derived(table->scope, item))
            visit(table, "parameters", item);
}

static void declare(name_table *table, const char *key, const cJSON *item)
{
    if (!is_indexed(item->string)) {
        add(table, (entry){.name = item->string, .key = key, .definition = item});
        return;
    }
    scope *s = table->scope;
    stems *all = &table->lowering->stems;
    const char *name = text_trim(s, text_slice(s, item->string, strcspn(item->string, "[")));
    const size_t which = stems_declare(s, all, name);
    all->items[which].unread = true;
}

static void define_stretch(name_table *table, const char *key, const cJSON *item)
{
    if (!is_indexed(item->string))
        return;
    lowering *w = table->lowering;
    const char *place = text_of(table->scope, "%s.%s", key, item->string);
    scope *at = scope_at(table->scope, place);
    const indexed_name read = names_key(at, table, item->string);
    stretch more = {lower_end(at, w, read.over.from), .index = read.over.index, .place = place};
    more.highest = lower_end(at, w, read.over.to);
    more.value = parse_for_key(table, item, place, read);
    stem_extend(at, &w->stems.items[stems_find(&w->stems, read.name)], more);
}

static void check_one_meaning(const name_table *table, const char *name, size_t own_stem)
{
    const stems *all = &table->lowering->stems;
    long index;
    for (size_t which = 0; stems_split(all, name, &which, &index); which++)
        if (which != own_stem && stem_stretch(&all->items[which], (double)index, (double)index))
            refuse(table->scope, "the name %s has two meanings; it is also %s[%ld]", name,
                   all->items[which].name, index);
}

void names_read_all(name_table *table)
{
    stems *all = &table->lowering->stems;
    for (size_t i = 0; i < table->count; i++) {
        postpone(table, &table->entries[i]);
        read_pending(table);
    }
    user_functions_check(&table->words, table->variables);
    each_definition(table, define_stretch);
    for (size_t i = 0; i < table->count; i++)
        check_one_meaning(table, table->entries[i].name, SIZE_MAX);
    for (size_t k = 0; k < all->count; k++) {
        stem *each = &all->items[k];
        each->unread = false;
        for (size_t end = 0; end < 2 * each->count; end++) {
            const stretch *part = &each->stretches[end / 2];
            check_one_meaning(
                table,
                text_of(table->scope, "%s%ld", each->name, end % 2 ? part->highest : part->lowest),
                k);
        }
    }
}

name_table *names_new(scope *s, lowering *w, strings variables, const cJSON *root)
{
    expression_graph *g = w->sizes.loops->graph;
    size_t most = json_count(json_object(s, root, "definitions")) +
                  json_count(json_object(s, root, "parameters"));
    for (size_t i = 0; i < variables.count; i++)
        most += variables.items[i] != NULL;
    name_table *table = NEW(s, name_table, 1);
    *table = (name_table){s,
                          g,
                          w,
                          root,
                          variables.count,
                          {find, table, .find_array = find_array, is_array, table},
                          NEW(s, entry, most)};
    w->plain = (vocabulary){find_plain, table};
    for (size_t i = 0; i < variables.count; i++)
        if (variables.items[i])
            add(table, (entry){variables.items[i], NULL, NULL, graph_variable(g, i), KNOWN});
    each_definition(table, declare);
    user_functions_add(s, g, json_object(s, root, "functions"), &table->words);

    qsort(table->entries, table->count, sizeof *table->entries, compare_entries);
    for (size_t i = 1; i < table->count; i++)
        if (!compare_entries(&table->entries[i - 1], &table->entries[i]))
            refuse(s, "the name %s has two meanings%s", table->entries[i].name,
                   strcmp(table->entries[i].name, "t") ? "" : "; it is the time");
    return table;
}

expression names_written(name_table *table, const char *name)
{
    expression meaning = 0;
    find(table, name, &meaning);
    return meaning;
}

expression names_meaning(name_table *table, const char *name)
{
    return lower_at(table, names_written(table, name), name);
}
