#include "linear/pattern.h"

size_t pattern_size(const glint_structure *p, size_t dim)
{
    return p->layout == GLINT_SPARSE   ? p->row_start[dim]
           : p->layout == GLINT_BANDED ? dim * (p->lower + 1 + p->upper)
                                       : dim * dim;
}

/* The pattern of the transpose. */
static glint_structure by_columns(scope *s, const glint_structure *p, size_t dim)
{
    size_t *start = NEW(s, size_t, dim + 2), *rows = NEW(s, size_t, p->row_start[dim]);
    for (size_t k = 0; k < p->row_start[dim]; k++)
        start[p->columns[k] + 2]++;
    for (size_t j = 0; j < dim; j++)
        start[j + 2] += start[j + 1];
    for (size_t i = 0; i < dim; i++)
        for (size_t k = p->row_start[i]; k < p->row_start[i + 1]; k++)
            rows[start[p->columns[k] + 1]++] = i;
    return (glint_structure){.layout = GLINT_SPARSE, .row_start = start, .columns = rows};
}

/* Each column takes the first group that none of its earlier neighbours has. */
static size_t greedy_groups(scope *s, const glint_structure *p, size_t dim, size_t *group_of)
{
    scope *work = scope_child(s);
    const glint_structure transpose = by_columns(work, p, dim);
    size_t *barred_for = NEW(work, size_t, dim + 1), count = 1;
    for (size_t j = 0; j < dim; j++) {
        for (size_t entry = transpose.row_start[j]; entry < transpose.row_start[j + 1]; entry++) {
            const size_t i = transpose.columns[entry];
            for (size_t k = p->row_start[i]; p->columns[k] < j; k++)
                barred_for[group_of[p->columns[k]]] = j + 1;
        }
        for (group_of[j] = 0; barred_for[group_of[j]] == j + 1;)
            group_of[j]++;
        count = MAXIMUM(count, group_of[j] + 1);
    }
    scope_close(work);
    return count;
}

size_t pattern_groups(scope *s, const glint_structure *p, size_t dim, size_t *group_of)
{
    if (p->layout == GLINT_SPARSE)
        return greedy_groups(s, p, dim, group_of);
    const size_t width = p->layout == GLINT_BANDED ? MINIMUM(p->lower + 1 + p->upper, dim) : dim;
    for (size_t j = 0; j < dim; j++)
        group_of[j] = j % width;
    return width;
}

void pattern_check(scope *s, const glint_structure *p, size_t dim)
{
    enum { WIDEST_BAND = 1 << 24 };
    if (p->layout == GLINT_DENSE)
        return;
    if (p->layout == GLINT_BANDED) {
        if (p->lower > WIDEST_BAND || p->upper > WIDEST_BAND)
            refuse(s, "the Jacobian's band is negative or wider than %d", WIDEST_BAND);
        return;
    }
    if (p->layout != GLINT_SPARSE)
        refuse(s, "the Jacobian's layout is none of GLINT_DENSE, GLINT_BANDED and GLINT_SPARSE");
    if (!p->row_start || !p->columns || p->row_start[0] != 0)
        refuse(s, "a sparse Jacobian needs `columns`, and a `row_start` that begins with 0");
    for (size_t i = 0; i < dim; i++) {
        const size_t first = p->row_start[i], end = p->row_start[i + 1];
        if (end < first || end - first > dim)
            refuse(s, "the sparse Jacobian's row_start[%zu] is out of order", i + 1);
        for (size_t k = first; k < end; k++)
            if (p->columns[k] >= dim || (k > first && p->columns[k] <= p->columns[k - 1]))
                refuse(s,
                       "in row %zu of the sparse Jacobian, the columns must ascend and stay "
                       "below %zu",
                       i, dim);
    }
}
