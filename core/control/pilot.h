/* The state of error control, which its parts share. */
#ifndef GLINT_CONTROL_PILOT_H
#define GLINT_CONTROL_PILOT_H

#include "control/controller.h"
#include "control/gait.h"
#include "control/slope_noise.h"

/* What checkpoints store, beside the rows. */
typedef struct logbook {
    gait gait;
    double shortest;  /* the least step that can be taken at t = 0; 0 before the first attempt */
    int64_t is_stiff; /* so the stiff method or solver is in use */
    int64_t is_disturbed; /* so the table is no guide to the next step */
    int64_t told;         /* a bit for each kind of warning that has been given */
    int64_t evaluations;  /* of f, but for those of the present integrators */

    int64_t calm_until; /* the count up to which a problem that looks stiff must stay calm, or 0 */

    int64_t noise_due, noise_wait; /* in steps */
    double noise_length;           /* a step this short calls for a measurement */

    double jump_time; /* of the last jump of f */
    int64_t jump_end; /* the count by which it must be behind, or 0 */

    int64_t attempts;
    double mark, stretch, longest; /* the time at the last look at the pace, and what it found */
} logbook;

typedef struct pilot {
    course course;
    scope *scope;
    course_plan plan;
    control_plan control;
    logbook log;

    stepper *stepper;
    const double *last_stage; /* its slope, if that is the slope at the end */
    gait_rules rules;
    slope_table table;
    noise_meter *meter;
    station previous, present, trial;
    double *spare_rows;
} pilot;

static inline void pilot_warn(pilot *p, warning_kind kind, const char *message)
{
    if (!(p->log.told >> kind & 1))
        warn(p->scope, kind, "%s", message);
    p->log.told |= (int64_t)1 << kind;
}

/* Sets a station's slope. Returns false if f fails. */
static inline bool pilot_find_slope(const pilot *p, double t, station at)
{
    p->stepper->evaluations++;
    return instance_slope(p->plan.whole, t, at.y, at.slope);
}

#endif
