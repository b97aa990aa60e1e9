/* What a stepper needs for a scheme of drifts and kicks. It holds nothing that depends on the step
 * size, and nothing that a checkpoint needs. */
#ifndef GLINT_STEP_SPLITTER_H
#define GLINT_STEP_SPLITTER_H

#include "step/plan.h"

/* One half of the state, side by side: where the step starts, and its increment so far. */
typedef struct packed_half {
    double *start, *increment;
} packed_half;

/* The arrays have a number for each pair, and room to fill the last vector. */
typedef struct splitter {
    double *times; /* of the kicks, in steps */
    bool reuses;   /* a step's last force is the next one's first */

    double *argument, *rate; /* of the force or the velocity */
    double forced_at;        /* the time for which those hold a force between steps, or NaN */

    /* NULL if the increments are summed in the stepper's `next`, which is slower but smaller. */
    double *inverse_masses;
    packed_half p, q;
} splitter;

enum { MOST_UNROLLED_PAIRS = 4 };

/* Refuses a problem that is not of the form H = T(p) + V(q, t). */
void splitter_require(scope *s, const instance *in);

/* Gives a planned stepper its splitter and its kernel. */
void splitter_attach(stepper *st);

/* Why the next step fails. */
const char *splitter_describe_fault(stepper *st);

KERNEL_DECLARE(step_kernel, take_split_steps);

#endif
