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

typedef enum column_role {
    COLUMN_ASKED,    /* it is meant to set something */
    COLUMN_SPARE,    /* it is not, unless it has a known name, letter for letter */
    COLUMN_UNCERTAIN /* it is passed over with a warning, if its name is unknown */
} column_role;

typedef struct sheet_terms {
    strings known;
    column_role (*role)(const void *context, strings header, const char *name);
    const void *context;
    /* Rows with this word, or this code, in this spare column are left out, with a warning. */
    struct {
        const char *column, *word; /* or NULL */
        double code;
    } blank;
} sheet_terms;

/* Takes the columns with `known` names, in any letter case; NAME_initial stands in for a NAME that
 * is missing. Another column is passed over as its role says, or with a warning if it holds text;
 * one of numbers is refused, since its name may be mistyped. */
sheet sheet_parse(scope *s, text content, sheet_terms terms);

/* The same of an array, whose values must be finite where they are taken. A column of NaN alone
 * stands for text. Columns without names have the first meanings, in order. */
sheet sheet_of_array(scope *s, const number_array *array, sheet_terms terms);

#endif
