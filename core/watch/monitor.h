/* Measures the parasitic component: the part of the values that alternates from step to step, as
 * the other roots of V do. A difference of order 8, taken over a window now and then, removes the
 * smooth part. It warns if what is left grows, or if a component of the solution sinks to it. */
#ifndef GLINT_WATCH_MONITOR_H
#define GLINT_WATCH_MONITOR_H

#include "watch/subject.h"

typedef struct parasitism {
    double initial, largest, latest;
    int64_t grew_at; /* a step count, or 0 */
} parasitism;

typedef struct monitor {
    const stepper *stepper;
    subject *subjects;
    size_t count;
    size_t width;        /* of the leading part of a value, which is watched */
    int64_t window, due; /* the step counts at which this window opened, and of the next look */
    parasitism *records; /* of each subject */
    double growth_time;  /* that of the last `grew_at` to be set */
    bool persists;       /* whether the method has a parasitic component that does not fade */
    double gain, *difference;
    double *effects; /* of each value on the stages, so that its scale does not matter */
    /* The largest size seen of each component of the solution; then the same a window ago. */
    double *amplitudes;
    /* Each component's parasitic part; then the same where it has lasted, and else 0. */
    double *levels;
} monitor;

/* The subjects share a stepper. */
monitor *monitor_new(scope *s, subject *subjects, size_t count);

/* Call when the stepper's count is `due`. */
void monitor_look(monitor *m);

/* At any step count. Each window ends with this. */
void monitor_check_floor(const monitor *m, subject *o);

/* For one subject. */
void monitor_archive(archive *a, monitor *m);

void monitor_copy_lane(monitor *to, const monitor *from, lane_move move);

#endif
