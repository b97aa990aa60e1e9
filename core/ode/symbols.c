#include "ode/symbols.h"

#include "algebra/lookup.h"
#include "ode/spelling.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 200 };

typedef struct wanted {
    const char *name;
    size_t length;
    bool is_array;
} wanted;

static int compare_wanted(const void *key, const void *item)
{
    const wanted *w = key;
    const symbol *each = item;
    const int order = word_compare(w->name, w->length, each->name);
    return order ? order : w->is_array - each->is_array;
}

static int compare_names(const symbol *a, const symbol *b)
{
    return compare_wanted(&(wanted){a->name, strlen(a->name), a->is_array}, b);
}

static int compare_symbols(const void *first, const void *second)
{
    const symbol *a = first, *b = second;
    const int order = compare_names(a, b);
    return order ? order : (a->definition > b->definition) - (a->definition < b->definition);
}

symbol *symbol_named(const symbols *table, const char *name, size_t length, bool is_array)
{
    return bsearch(&(wanted){name, length, is_array}, table->sorted, table->count, sizeof(symbol),
                   compare_wanted);
}

symbol *symbol_holding(const symbols *table, const char *name, size_t length)
{
    symbol *found = NULL;
    while (!found && length > 1 && length <= LONGEST_NAME && strchr(DIGITS, name[--length]))
        found = symbol_named(table, name, length, true);
    return found;
}

static bool is_reserved(const char *name)
{
    return text_same(name, "t") || text_same(name, "pi");
}

const char *symbols_unused(const symbols *table, const char *name)
{
    while (is_reserved(name) || symbol_named(table, name, strlen(name), false) ||
           symbol_named(table, name, strlen(name), true))
        name = text_of(table->scope, "%s_", name);
    return name;
}

const char *symbols_suggestion(const symbols *table, const char *typed)
{
    strings names = {0};
    for (size_t i = 0; i < table->count; i++)
        strings_add(table->scope, &names, table->sorted[i].name);
    return hint_for_name(table->scope, typed, names);
}

static symbol symbol_of(scope *s, statement *each, size_t rank)
{
    const size_t length = word_length(each->name);
    const char next = each->name[length], *name = text_slice(s, each->name, length);
    const bool is_function = each->kind == ODE_FUNCTION;
    if (!length || length > LONGEST_NAME || (is_function ? next != '(' : next && next != '['))
        refuse(at_line(s, each->line),
               "'%.60s' cannot be a name: a name is up to %d letters, digits and '_', and starts "
               "with a letter",
               each->name, LONGEST_NAME);
    if (is_reserved(name))
        refuse(at_line(s, each->line), "the name %s has a meaning already%s", name,
               text_same(name, "t") ? "; it is the time, in either letter case" : "");
    return (symbol){.name = name,
                    .spelling = name,
                    .definition = each,
                    .is_array =
                        next == '[' || (each->kind == ODE_PARAMETER && *each->formula == '['),
                    .rank = rank};
}

/* An array may be defined in pieces, which all take the spelling of the first. */
static void check_repeat(scope *s, const symbol *earlier, symbol *later)
{
    if (!later->is_array || later->definition->kind != earlier->definition->kind)
        refuse(at_line(s, later->definition->line), "%s is defined already, on line %zu%s",
               later->name, earlier->definition->line,
               strcmp(earlier->name, later->name) ? "; letter case is ignored" : "");
    later->spelling = earlier->spelling;
}

symbols *symbols_new(scope *s, statements all)
{
    symbols *table = NEW(s, symbols, 1);
    *table = (symbols){.scope = s, .sorted = NEW(s, symbol, all.count)};
    for (statement *each = all.items; each && each < all.items + all.count; each++)
        if (each->kind <= ODE_FUNCTION)
            table->sorted[table->count++] = symbol_of(s, each, table->counts[each->kind]++);
    qsort(table->sorted, table->count, sizeof(symbol), compare_symbols);
    for (size_t kind = 0; kind < ODE_KINDS; kind++)
        table->ranked[kind] = NEW(s, symbol *, table->counts[kind]);
    for (symbol *each = table->sorted; each < table->sorted + table->count; each++) {
        if (each > table->sorted && !compare_names(each - 1, each))
            check_repeat(s, each - 1, each);
        table->ranked[each->definition->kind][each->rank] = each;
    }
    return table;
}
