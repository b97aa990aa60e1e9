#include "problem/jacobian.h"

#include "base/norm.h"

#include <string.h>

jacobian *jacobian_new(scope *s, const glint_problem *table, const glint_instance *self)
{
    jacobian *j = NEW(s, jacobian, 1);
    *j = (jacobian){.table = table,
                    .self = self,
                    .values = NEW(s, double, pattern_size(&self->structure, self->dim))};
    if (table->jacobian)
        return j;
    j->group_of = NEW(s, size_t, self->dim);
    j->groups = pattern_groups(s, &self->structure, self->dim, j->group_of);
    j->evaluations = j->groups + 1;
    j->moved = NEW(s, double, self->dim);
    j->slope = NEW(s, double, self->dim);
    j->moved_slope = NEW(s, double, self->dim);
    return j;
}

static void store_group(jacobian *j, size_t group, const double *y)
{
    const size_t dim = j->self->dim;
    const bool dense = j->self->structure.layout == GLINT_DENSE;
    for (size_t i = 0; i < dim; i++) {
        const pattern_row row = pattern_row_of(&j->self->structure, dim, i);
        /* In a dense row only one entry is of this group. */
        const size_t first = dense ? row.first + group : row.first,
                     end = dense ? first + 1 : row.end;
        for (size_t k = first; k < end; k++) {
            const size_t column = pattern_column(&row, k);
            if (j->group_of[column] == group)
                j->values[k] = (j->moved_slope[i] - j->slope[i]) / (j->moved[column] - y[column]);
        }
    }
}

static bool take_differences(jacobian *j, double t, const double *y)
{
    const size_t dim = j->self->dim;
    const double largest = largest_size(y, dim);
    /* A component near zero moves as one that is a little smaller than the rest. A large one may be
     * in other units, and so says nothing of that. */
    const double root_epsilon = 0x1p-26, least = largest > 1e-200 ? 1e-4 * fmin(largest, 1) : 1;
    if (j->table->rhs(j->self, t, y, j->slope))
        return false;
    for (size_t group = 0; group < j->groups; group++) {
        for (size_t i = 0; i < dim; i++) {
            const double size = copysign(MAXIMUM(fabs(y[i]), least), y[i]);
            j->moved[i] = j->group_of[i] == group ? y[i] + root_epsilon * size : y[i];
        }
        if (j->table->rhs(j->self, t, j->moved, j->moved_slope))
            return false;
        store_group(j, group, y);
    }
    return true;
}

bool jacobian_update(jacobian *j, double t, const double *y)
{
    if (!j->table->jacobian)
        return take_differences(j, t, y);
    memset(j->values, 0, pattern_size(&j->self->structure, j->self->dim) * sizeof *j->values);
    return !j->table->jacobian(j->self, t, y, j->values);
}

void jacobian_zero_nonfinite(jacobian *j)
{
    const size_t size = pattern_size(&j->self->structure, j->self->dim);
    for (size_t k = 0; k < size; k++)
        j->values[k] = isfinite(j->values[k]) ? j->values[k] : 0;
}
