/* Columns of numbers, as spreadsheets save them: any usual encoding and delimiter, decimal commas,
 * and a title above the header. What could be read in two ways is refused. */
#ifndef GLINT_READ_SHEET_H
#define GLINT_READ_SHEET_H

#include "read/array.h"

typedef struct sheet {
    size_t rows, columns;
    size_t *meanings; /* of each column: its position among the known names; ascending */
    double *values;   /* row by row */
} sheet;

/* Takes the columns with `known` names; NAME_initial stands in for a NAME that is missing. Another
 * column is passed over if `spare` says so, or with a warning if it holds text; one of numbers is
 * refused, since its name may be mistyped. Letter case is ignored, but not in a spare name. */
sheet sheet_parse(scope *s, text content, strings known, bool (*spare)(const char *name));

/* The same of an array, whose values must be finite where they are taken. A column of NaN alone
 * stands for text. Columns without names have the first meanings, in order. */
sheet sheet_of_array(scope *s, const number_array *array, strings known,
                     bool (*spare)(const char *name));

#endif
