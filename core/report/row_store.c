#include "report/row_store.h"

#include "report/table_file.h"

#include <stdlib.h>
#include <string.h>

static void free_values(void *store)
{
    free(((row_store *)store)->values);
}

row_store *row_store_new(scope *s)
{
    row_store *store = NEW(s, row_store, 1);
    store->scope = s;
    scope_defer(s, free_values, store);
    return store;
}

void row_store_begin(row_store *store, strings columns)
{
    scope *s = store->scope;
    require_distinct_columns(s, columns);
    store->texts = NEW(s, strings, columns.count);
    for (size_t i = 0; i < columns.count; i++)
        strings_add(s, &store->columns, text_of(s, "%s", columns.items[i]));
}

/* By realloc, which moves a large block without copying it or keeping the old one. */
void row_store_add_numbers(row_store *store, const double *values, size_t count)
{
    if (!count)
        return;
    if (store->count + count > store->capacity) {
        const size_t larger = 2 * (store->count + count);
        double *moved = reallocarray(store->values, larger, sizeof *moved);
        if (!moved)
            fail_out_of_memory(store->scope);
        store->values = moved;
        store->capacity = larger;
    }
    memcpy(store->values + store->count, values, count * sizeof *values);
    store->count += count;
}

void row_store_add_text(row_store *store, const char *string, double code)
{
    strings *column = &store->texts[store->count % store->columns.count];
    const char *above = column->count ? column->items[column->count - 1] : NULL;
    column->count = store->rows;
    strings_add(store->scope, column,
                above && !strcmp(above, string) ? above : text_of(store->scope, "%s", string));
    row_store_add_numbers(store, &code, 1);
}

void row_store_end_row(row_store *store)
{
    store->rows++;
    if (!store->on_row)
        return;
    store->on_row(store->context);
    store->rows = store->count = 0;
}
