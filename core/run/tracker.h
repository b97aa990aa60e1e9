/* What the samples show of one invariant. */
#ifndef GLINT_RUN_TRACKER_H
#define GLINT_RUN_TRACKER_H

#include <math.h>

typedef struct tracker {
    double initial, final, max_error;
    double count, times, squares, errors, products; /* sums, for the least-squares line */
} tracker;

/* Returns the error. One that is not a number stays in `max_error`. */
static inline double tracker_add(tracker *record, double elapsed, double value)
{
    const double error = value - record->initial;
    record->final = value;
    if (fabs(error) > record->max_error || isnan(error))
        record->max_error = fabs(error);
    record->count++;
    record->times += elapsed;
    record->squares += elapsed * elapsed;
    record->errors += error;
    record->products += elapsed * error;
    return error;
}

/* The slope of that line: the error's change in a unit of time. */
static inline double tracker_drift(const tracker *record)
{
    const double spread = record->count * record->squares - record->times * record->times;
    return spread > 0 ? (record->count * record->products - record->times * record->errors) / spread
                      : 0;
}

#endif
