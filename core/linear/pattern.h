/* Walks the entries that a glint_structure allows, the same way for every layout. */
#ifndef GLINT_LINEAR_PATTERN_H
#define GLINT_LINEAR_PATTERN_H

#include "base/scope.h"

/* The entries of a row are values[first] up to values[end - 1]. */
typedef struct pattern_row {
    size_t first, end;
    const size_t *columns; /* or NULL if they are consecutive */
    size_t first_column;
} pattern_row;

static inline pattern_row pattern_row_of(const glint_structure *p, size_t dim, size_t i)
{
    if (p->layout == GLINT_SPARSE)
        return (pattern_row){p->row_start[i], p->row_start[i + 1], p->columns, 0};
    if (p->layout == GLINT_DENSE)
        return (pattern_row){i * dim, (i + 1) * dim, NULL, 0};
    const size_t diagonal = i * (p->lower + 1 + p->upper) + p->lower;
    const size_t before = MINIMUM(p->lower, i), after = MINIMUM(p->upper, dim - 1 - i);
    return (pattern_row){diagonal - before, diagonal + after + 1, NULL, i - before};
}

static inline size_t pattern_column(const pattern_row *row, size_t entry)
{
    return row->columns ? row->columns[entry] : row->first_column + (entry - row->first);
}

/* The length of the array of values. */
size_t pattern_size(const glint_structure *p, size_t dim);

/* Gives each column a group, such that no two columns of a group meet in a row: one directional
 * derivative then yields them all. Returns the number of groups. */
size_t pattern_groups(scope *s, const glint_structure *p, size_t dim, size_t *group_of);

/* Refuses a structure whose entries would lie outside the matrix or out of order. */
void pattern_check(scope *s, const glint_structure *p, size_t dim);

#endif
