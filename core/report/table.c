#include "report/table.h"

table table_open(const job *j, strings columns, archive *restored)
{
    const char *path = option_text(j->options, OPT_OUTPUT);
    table t = {NULL, j->caller->rows};
    if (t.store)
        row_store_begin(t.store, columns);
    if (path)
        t.file = table_file_open(j->scope, path, columns, restored);
    if (path && j->caller->process)
        j->caller->process->protect(j->scope, t.file);
    return t;
}

void table_add_numbers(table t, const double *values, size_t count)
{
    if (t.file)
        table_file_add_numbers(t.file, values, count);
    if (t.store)
        row_store_add_numbers(t.store, values, count);
}

void table_add_text(table t, const char *string, double code)
{
    if (t.file)
        table_file_add_text(t.file, string, code);
    if (t.store)
        row_store_add_text(t.store, string, code);
}

void table_add_status(table t, standing status)
{
    table_add_text(t, standing_text(status).text, status.grade);
}

void table_end_row(table t)
{
    if (t.file)
        table_file_end_row(t.file);
    if (t.store)
        row_store_end_row(t.store);
}

void table_flush(table t)
{
    if (t.file)
        table_file_flush(t.file);
}
