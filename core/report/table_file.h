/* Streams rows to a CSV or npy file. Whenever it stops, the file holds whole rows and can be read.
 */
#ifndef GLINT_REPORT_TABLE_FILE_H
#define GLINT_REPORT_TABLE_FILE_H

#include "base/journal.h"

typedef struct table_file table_file;

/* The path ends with .csv or .npy, or is "-" for CSV on standard output. With an archive, the file
 * must be the one that it saw, and is cut back to where it was then. */
table_file *table_open(scope *s, const char *path, strings columns, archive *restored);

void table_add_numbers(table_file *t, const double *values, size_t count);

/* An npy file has only numbers, and gets the code. */
void table_add_text(table_file *t, const char *string, double code);

/* As text, or in an npy file as the grade. */
void table_add_status(table_file *t, standing status);

void table_end_row(table_file *t);
void table_flush(table_file *t);

/* For any thread of a process that is about to end: writes the whole rows, and lets no more follow.
 * Returns false if it cannot. */
bool table_rescue(table_file *t);

/* Flushes to the disk, and records the position. */
void table_save(archive *a, table_file *t);

#endif
