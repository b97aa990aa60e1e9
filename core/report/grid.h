/* Text for people. */
#ifndef GLINT_REPORT_GRID_H
#define GLINT_REPORT_GRID_H

#include "base/text.h"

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
