/* Applies one scheme, over and over. A start, a step and a finish are all schemes. Everything is
 * planned and allocated beforehand, and a step that fails changes no value. */
#ifndef GLINT_STEP_STEPPER_H
#define GLINT_STEP_STEPPER_H

#include "step/plan.h"

/* A stepper that `continues` keeps what it learns from one step for the next. */
stepper *stepper_new(scope *s, const scheme *c, const instance *in, solver_choice solvers,
                     bool continues);

/* Sets the clock to from + count * step, and forgets all earlier steps. */
void stepper_reset(stepper *st, double from, double step, int64_t count);

/* The rounding error of the first value, and then the values, as rows of `dim`. */
void stepper_load(stepper *st, const double *rows);

static inline double *stepper_value(const stepper *st, size_t index)
{
    return st->rows + (1 + index) * st->dim;
}

/* Steps until the count is `target` or a step pauses, moving to the fallback solver if need be.
 * Returns NULL, or what went wrong. A failure in a bundle of orbits only leaves NaN in that lane.
 */
const char *stepper_advance(stepper *st, int64_t target);

/* One step of any length, for a caller that steers a stepper which does not `continue`. The rows of
 * `slopes` hold its guess, and then the solution. The count stays, and there is no fallback. */
step_result stepper_attempt(stepper *st, double from, double step);

void stepper_archive(archive *a, stepper *st);

/* After the same of their instances. */
void stepper_copy_lane(stepper *to, const stepper *from, lane_move move);

#endif
