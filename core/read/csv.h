/* Rows of delimited text, with quotes as RFC 4180 has them. */
#ifndef GLINT_READ_CSV_H
#define GLINT_READ_CSV_H

#include "base/text.h"

typedef struct csv_reader {
    scope *scope;
    const char *at;
    char delimiter;
    size_t line, next_line; /* counting from 1 */
    strings cells;          /* of the last row, trimmed; empty ones at its end are dropped */
    bool reads_comments;    /* as rows without their mark; the caller's to set */
    bool malformed;         /* whether a quote in that row is left open, or text follows it */
    text store;
} csv_reader;

/* `content` is UTF-8 with LF line ends. */
csv_reader csv_open(scope *s, const char *content, char delimiter);

/* Reads the next row that is neither empty nor a comment, which starts with '#'. */
bool csv_next(csv_reader *r);

#endif
