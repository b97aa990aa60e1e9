/* The Jacobian in an instance's layout: the plugin's own, or else forward differences, which take
 * one evaluation for each group of columns that share no row.
 *
 * A component moves by a share of its size. A small one may be lost in the rounding of the others,
 * and need a coarser step, or be in other units, and need its own. So it takes both, and an entry
 * comes from the coarse step if f is straight over twice that distance. */
#ifndef GLINT_PROBLEM_JACOBIAN_H
#define GLINT_PROBLEM_JACOBIAN_H

#include "linear/pattern.h"

typedef struct jacobian {
    const glint_problem *table;
    const glint_instance *self;
    double *values;
    size_t evaluations; /* of f, for an update at which no component is small */
    bool fine_only;     /* whether to do without the coarse steps */

    size_t groups, *group_of;
    bool *has_small; /* for each group */
    double *moved, *slope, *moved_slopes[3];
} jacobian;

jacobian *jacobian_new(scope *s, const glint_problem *table, const glint_instance *self);

/* The evaluations of f that an update at y takes. */
size_t jacobian_cost(jacobian *j, const double *y);

/* Returns false if a callback fails. */
bool jacobian_update(jacobian *j, double t, const double *y);

void jacobian_zero_nonfinite(jacobian *j);

#endif
