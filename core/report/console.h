/* Text for people. */
#ifndef GLINT_REPORT_CONSOLE_H
#define GLINT_REPORT_CONSOLE_H

#include "base/text.h"

/* Standard output. A program that moves it out of its plugins' way defines this function anew. */
int console_descriptor(void);

/* A path to that descriptor. */
const char *console_path(scope *s);

/* Whether a path means standard output, as /dev/stdout and links to it do. */
bool console_is_at(scope *s, const char *path);

/* Writes to standard output, and fails if it cannot. */
void console_write(scope *s, text content);

/* As valid UTF-8 on one line, with nothing that a terminal would obey. */
const char *printable(scope *s, const char *string);

/* Cells that line up in columns. Start it with its owner. */
typedef struct grid {
    scope *owner;
    strings cells; /* NULL ends a row */
} grid;

void grid_add(grid *g, const char *format, ...) PRINTF_LIKE(2);
void grid_end_row(grid *g);

/* A row of two cells. */
void grid_pair(grid *g, const char *label, const char *value);

/* The last cell of a row does not widen its column. */
void grid_print(const grid *g, text *out, int indent);

#endif
