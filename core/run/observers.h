/* Whatever looks at the orbits from step to step, under either driver. */
#ifndef GLINT_RUN_OBSERVERS_H
#define GLINT_RUN_OBSERVERS_H

#include "run/run.h"

/* The step that has just been taken. */
typedef struct stride {
    double length, t;
    bool aside; /* a side step to the end, which has moved only the orbits' `y` */
} stride;

/* Any function but the first two may be NULL. */
typedef struct observer {
    /* The steps between looks; 0 if the plan has no use for it. */
    int64_t (*interval)(const run_plan *plan);
    void (*look)(run *r, stride last);

    /* Before the driver begins, so it may change the initial `solution`. */
    void (*begin)(run *r);
    /* After the integrator's last step, with the solutions up to date. `elapsed` is since `open`.
     */
    void (*conclude)(run *r, double elapsed);
    /* After the driver's records. */
    void (*archive)(archive *a, run *r);
    /* The transient has ended, or the run begins without one. The solutions are up to date, and
     * each orbit has its `opening`. */
    void (*open)(run *r);
    bool waits; /* it does not look during the transient */
} observer;

extern const observer tangent_observer, megno_observer, shear_observer, step_observer, stop_seeker,
    section_observer, stop_keeper;

void observers_begin(run *r);

/* Finds each orbit's `opening`, by a side step from the state y at time t, and tells the observers.
 * NULL stands for each orbit's own `y`. */
void end_transient(run *r, const double *y, double t);

/* The next step count at which one wants to look, or `limit` if that is sooner. */
int64_t observers_next_look(const run *r, int64_t limit);

void observers_look(run *r, stride last);
void observers_conclude(run *r, double elapsed);
void observers_archive(archive *a, run *r);

#endif
