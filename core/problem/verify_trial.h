/* States in lanes with their values of `rhs`, against which a plugin's other forms are held. */
#ifndef GLINT_PROBLEM_VERIFY_TRIAL_H
#define GLINT_PROBLEM_VERIFY_TRIAL_H

#include "problem/verify.h"

#include <float.h>

enum { TRIAL_LANES = 2 * GLINT_LANE_GROUP, LARGEST_TRIAL = 200000 };

/* Stands in an output before the call. */
#define UNWRITTEN DBL_MAX

/* Each lane has its own state and time, and its own parameters where the interface allows that.
 * The arrays are laid out as glint_lanes says. */
typedef struct lane_trial {
    scope *scope;
    const instance *instance;
    double t[TRIAL_LANES], *parameters, *y;
    double *expected; /* NaN where f fails */
    glint_instance selves[TRIAL_LANES];
} lane_trial;

lane_trial lane_trial_new(scope *s, const probes *at);

/* Calls `rhs` for one lane after another. */
void lane_trial_evaluate(const lane_trial *x, glint_rhs *rhs, double *slopes);

/* The same, on other states, of `dim` components. */
void lane_trial_apply(const lane_trial *x, glint_rhs *rhs, size_t dim, const double *states,
                      double *slopes);

/* Rows of TRIAL_LANES numbers, all UNWRITTEN. */
double *unwritten_rows(scope *s, size_t count);

/* The first lane in which two rows differ by more than rounding, or TRIAL_LANES. */
size_t differing_lane(const double *found, const double *wanted);

/* How a row that `form` gave for a component differs from what `rhs` gives, or NULL. */
const char *lane_trial_fault(const lane_trial *x, const char *form, size_t component,
                             const double *found);

#endif
