/* Where a study's rows go: to a file, to the caller, to both or to neither. */
#ifndef GLINT_REPORT_TABLE_H
#define GLINT_REPORT_TABLE_H

#include "job/job.h"
#include "report/row_store.h"
#include "report/table_file.h"

typedef struct table {
    table_file *file; /* either may be NULL */
    row_store *store;
} table;

static inline bool table_is_wanted(const job *j)
{
    return option_given(j->options, OPT_OUTPUT) || j->caller->rows;
}

/* With an archive, the job's file is continued. */
table table_open(const job *j, strings columns, archive *restored);

void table_add_numbers(table t, const double *values, size_t count);

/* The code stands for the text where there are only numbers. */
void table_add_text(table t, const char *string, double code);
void table_add_status(table t, standing status);

void table_end_row(table t);
void table_flush(table t);

#endif
