/* Chooses the length of each attempt from the errors of those before. It knows only numbers.
 *
 * The ordinary choice depends on the past, so a symmetric method loses its symmetry, and the energy
 * drifts. A step whose error estimate equals the tolerance is the same from either end. So where
 * the drift would be above rounding, the attempts go on until that equation holds, the more closely
 * the longer the run. */
#ifndef GLINT_CONTROL_GAIT_H
#define GLINT_CONTROL_GAIT_H

#include <stdbool.h>
#include <stdint.h>

typedef struct gait_rules {
    double target; /* log2 of the tolerance */
    double power;  /* of the step, in the error */
    double max_step;
    double least_miss; /* from the target, that would matter; infinite for the ordinary choice */
} gait_rules;

/* Checkpoints store it. Lengths are positive. */
typedef struct gait {
    double next;                /* to attempt */
    double ideal;               /* for the last step taken, or 0 */
    double ceiling;             /* that the solver has lately set */
    double slope;               /* of log error against log length, where last found; or 0 */
    double too_short, too_long; /* among the attempts from the present point, or 0 */
    double first;               /* the first attempt from there */
    double tried, miss;         /* the last attempt that was solved from there, or 0 */
    int64_t rejections;         /* from there */
    int64_t refinements;        /* from there */
} gait;

typedef enum gait_verdict { TAKE_STEP, REFINE_STEP, REJECT_STEP } gait_verdict;

gait_rules gait_rules_of(double tolerance, int order, bool symmetric, double max_step);

gait gait_new(double first);

typedef struct attempt {
    double length;
    double error;   /* its log2 */
    bool is_hidden; /* by rounding */
    bool is_free;   /* in its length, unlike one that must reach the end */
    double elapsed; /* before it */
    int64_t steps;  /* before it */
} attempt;

gait_verdict gait_judge(gait *g, const gait_rules *rules, attempt a);

/* For an attempt that gave no estimate. */
void gait_fail(gait *g, double length);

/* For a step that was taken without one. */
void gait_force(gait *g, double length);

#endif
