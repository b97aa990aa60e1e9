/* Streams rows to a CSV or npy file. Whenever it stops, the file holds whole rows and can be read.
 */
#ifndef GLINT_REPORT_TABLE_FILE_H
#define GLINT_REPORT_TABLE_FILE_H

#include "base/archive.h"

typedef struct table_file table_file;

/* Refuses two of one name. */
void require_distinct_columns(scope *s, strings columns);

/* The path ends with .csv or .npy, or is "-" for CSV on standard output. With an archive, the file
 * must be the one that it saw, and is cut back to where it was then. */
table_file *table_file_open(scope *s, const char *path, strings columns, archive *restored);

void table_file_add_numbers(table_file *t, const double *values, size_t count);

/* An npy file has only numbers, and gets the code. */
void table_file_add_text(table_file *t, const char *string, double code);

void table_file_end_row(table_file *t);
void table_file_flush(table_file *t);

/* For any thread of a process that is about to end: writes the whole rows, and lets no more follow.
 * Returns false if it cannot. */
bool table_file_rescue(table_file *t);

/* Flushes to the disk, and records the position. */
void table_file_save(archive *a, table_file *t);

#endif
