/* The Jacobian in an instance's layout: the plugin's own, or else forward differences, which take
 * one evaluation for each group of columns that share no row. */
#ifndef GLINT_PROBLEM_JACOBIAN_H
#define GLINT_PROBLEM_JACOBIAN_H

#include "base/pattern.h"

typedef struct jacobian {
    const glint_problem *table;
    const glint_instance *self;
    double *values;
    size_t evaluations; /* of f, for each update */

    size_t groups, *group_of;
    double *moved, *slope, *moved_slope;
} jacobian;

jacobian *jacobian_new(scope *s, const glint_problem *table, const glint_instance *self);

/* Returns false if a callback fails. */
bool jacobian_update(jacobian *j, double t, const double *y);

void jacobian_zero_nonfinite(jacobian *j);

#endif
