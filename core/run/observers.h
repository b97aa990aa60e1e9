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
    /* After the integrator's last step, with the solutions up to date. */
    void (*conclude)(run *r, double elapsed);
    /* After the driver's records. */
    void (*archive)(archive *a, run *r);
} observer;

extern const observer tangent_observer, section_observer;

void observers_begin(run *r);

/* The next step count at which one wants to look, or `limit` if that is sooner. */
int64_t observers_next_look(const run *r, int64_t limit);

void observers_look(run *r, stride last);
void observers_conclude(run *r, double elapsed);
void observers_archive(archive *a, run *r);

#endif
