#include "problem/jacobian.h"

#include "base/norm.h"

#include <string.h>

typedef enum step_kind { FINE, COARSE, TWICE_COARSE, STEP_KINDS } step_kind;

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
    j->has_small = NEW(s, bool, j->groups);
    for (step_kind kind = FINE; kind < STEP_KINDS; kind++)
        j->moved_slopes[kind] = NEW(s, double, self->dim);
    return j;
}

/* Marks the groups that have a small component, and returns the size below which one is. */
static double find_small(jacobian *j, const double *y)
{
    const double largest = largest_size(y, j->self->dim);
    const double least = j->fine_only ? 0 : largest > 1e-200 ? 1e-4 * fmin(largest, 1) : 1;
    memset(j->has_small, 0, j->groups * sizeof *j->has_small);
    for (size_t i = 0; i < j->self->dim; i++)
        j->has_small[j->group_of[i]] |= fabs(y[i]) < least;
    return least;
}

size_t jacobian_cost(jacobian *j, const double *y)
{
    if (j->table->jacobian)
        return 0;
    find_small(j, y);
    size_t cost = 1;
    for (size_t group = 0; group < j->groups; group++)
        cost += j->has_small[group] ? STEP_KINDS : 1;
    return cost;
}

static double moved_value(double y, double least, step_kind kind)
{
    const double root_epsilon = 0x1p-26, near_underflow = 1e-280;
    const double size = MAXIMUM(fabs(y), kind == FINE ? near_underflow : least);
    return y + (kind == TWICE_COARSE ? 2 : 1) * root_epsilon * copysign(size, y);
}

static double quotient(const jacobian *j, size_t row, double y, double least, step_kind kind)
{
    return (j->moved_slopes[kind][row] - j->slope[row]) / (moved_value(y, least, kind) - y);
}

/* For a column whose component is y. */
static double entry(const jacobian *j, size_t row, double y, double least)
{
    if (fabs(y) < least) {
        const double coarse = quotient(j, row, y, least, COARSE);
        if (fabs(quotient(j, row, y, least, TWICE_COARSE) - coarse) <= fabs(coarse) / 16)
            return coarse;
    }
    return quotient(j, row, y, least, FINE);
}

static void store_group(jacobian *j, size_t group, const double *y, double least)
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
                j->values[k] = entry(j, i, y[column], least);
        }
    }
}

static bool take_differences(jacobian *j, double t, const double *y)
{
    const double least = find_small(j, y);
    if (j->table->rhs(j->self, t, y, j->slope))
        return false;
    for (size_t group = 0; group < j->groups; group++) {
        const step_kind last = j->has_small[group] ? TWICE_COARSE : FINE;
        for (step_kind kind = FINE; kind <= last; kind++) {
            for (size_t i = 0; i < j->self->dim; i++)
                j->moved[i] = j->group_of[i] == group ? moved_value(y[i], least, kind) : y[i];
            if (j->table->rhs(j->self, t, j->moved, j->moved_slopes[kind]))
                return false;
        }
        store_group(j, group, y, least);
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
