/* Measures the rounding error of f. A component that is zero but for rounding has slopes that are
 * smooth at no step, and would otherwise bring the steps down to nothing. */
#ifndef GLINT_CONTROL_SLOPE_NOISE_H
#define GLINT_CONTROL_SLOPE_NOISE_H

#include "control/slopes.h"

typedef struct noise_meter noise_meter;

noise_meter *noise_meter_new(scope *s, const stepper *st);

/* Sets the table's `noise`, after an estimate for the step from `start`. The slopes of Newton's
 * iteration are damped: they have less noise than a stiff f. */
void noise_meter_read(noise_meter *meter, slope_table *table, station start, double stiffness,
                      bool is_damped);

/* Raises it to the noise at the ends and the stages of the step that `st` has just made. */
void noise_meter_read_within(const noise_meter *meter, slope_table *table, stepper *st,
                             station start, station end);

#endif
