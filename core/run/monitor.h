/* Measures the parasitic component: the part of the values that alternates from step to step, as
 * the other roots of V do. A difference of order 8, taken now and then, removes the smooth part. */
#ifndef GLINT_RUN_MONITOR_H
#define GLINT_RUN_MONITOR_H

#include "step/stepper.h"

typedef struct monitor {
    const stepper *stepper;
    size_t dim; /* the leading components, which are watched */
    double gain, *difference;
    double *effects; /* of each value on the stages, so that its scale does not matter */
    /* The largest size seen of each component of the solution; then the same a window ago. */
    double *amplitudes;
    struct {
        int64_t window, due; /* the step counts at which this window opened, and of the next look */
        double initial, largest, latest;
        int64_t grew_at; /* a step count, or 0 */
    } record;
} monitor;

monitor *monitor_new(scope *s, const stepper *st, size_t dim);

/* Call when the stepper's count is `record.due`. Returns true the first time that it finds growth.
 */
bool monitor_look(monitor *m);

void monitor_archive(archive *a, monitor *m);

#endif
