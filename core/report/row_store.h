/* Rows in memory, for a caller of the library. */
#ifndef GLINT_REPORT_ROW_STORE_H
#define GLINT_REPORT_ROW_STORE_H

#include "base/text.h"

typedef struct row_store {
    scope *scope;
    strings columns;
    size_t rows;
    double *values;         /* row by row; a cell of text has its code */
    strings *texts;         /* for each column, with an item a row if it holds text */
    size_t count, capacity; /* of the values */

    /* If this is set, it is called with each row as the only one, and none is kept. */
    void (*on_row)(void *context);
    void *context;
} row_store;

row_store *row_store_new(scope *s);

/* Refuses two columns of one name. */
void row_store_begin(row_store *store, strings columns);

void row_store_add_numbers(row_store *store, const double *values, size_t count);
void row_store_add_text(row_store *store, const char *string, double code);
void row_store_end_row(row_store *store);

#endif
