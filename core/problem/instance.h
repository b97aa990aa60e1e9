/* A problem with values for its parameters. It belongs to one thread at a time. */
#ifndef GLINT_PROBLEM_INSTANCE_H
#define GLINT_PROBLEM_INSTANCE_H

#include "problem/partition.h"

typedef struct instance {
    glint_instance self;
    const problem *problem;
    size_t lanes;                          /* more than 1 for a bundle of orbits */
    const partition *halves;               /* or NULL */
    const struct instance *const *members; /* of a bundle; they may not fill its lanes */
    size_t member_count;
    size_t rough_count; /* of the last components, whose slopes come from differences of f */
} instance;

/* Copies the parameters. NULL stands for the defaults. */
const instance *instance_new(scope *s, const problem *p, const double *parameters);

enum { LONGEST_STATE_NAME = 256 };

/* The result may or may not be in the buffer. */
const char *state_name_into(char buffer[LONGEST_STATE_NAME], const instance *in, size_t index);
const char *state_name(scope *s, const instance *in, size_t index);
strings state_names(scope *s, const instance *in);

/* The problem's own initial state, or NULL if it has none. */
double *instance_initial(scope *s, const instance *in);

/* Refuses a state with a component that is not finite. */
void instance_check_state(scope *s, const instance *in, const double *y);

/* Returns false if f fails. */
static inline bool instance_slope(const instance *in, double t, const double *y, double *dydt)
{
    return !in->problem->table.rhs(&in->self, t, y, dydt);
}

#endif
