/* A step whose stages follow one another, on one orbit of a small problem in second-order form. All
 * the momenta are one vector, and all the positions another. With d = h a_ii, a stage is
 *
 *     P = p + d F(Q),    Q = q + d P / m = (q + d p / m) + (d^2 / m) F(Q),
 *
 * so only Q is iterated, and only F is guessed. The rounding of d^2 / m does no harm: a method
 * stays symplectic whatever it is. */
#ifndef GLINT_STEP_SERIAL_H
#define GLINT_STEP_SERIAL_H

#include "step/plan.h"

enum { MOST_SERIAL_PAIRS = 4 };

/* Spare entries are zero. */
typedef double half_row __attribute__((vector_size(8 * MOST_SERIAL_PAIRS), may_alias));

typedef struct paired_row {
    half_row p, q;
} paired_row;

typedef struct serial {
    half_row inverse_masses;
    bool stretches;                         /* whether it may use the Jacobian */
    uint32_t force_rows[MOST_SERIAL_PAIRS]; /* where the forces' rows of that begin */
    partition pairs;
    paired_row *rows, *next, *slopes; /* as the stepper's */
    const paired_row **sources;       /* for each of the stepper's terms */
    half_row *forces;                 /* of the implicit stages: guessed, and then found */
    predictor *predictor;
} serial;

specialist serial_specialist(const stepper *st);

KERNEL_DECLARE(step_kernel, take_steps_serially);

#endif
