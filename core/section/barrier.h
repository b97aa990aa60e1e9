/* Where an orbit ends: a surface that it crosses, or a region that it enters. */
#ifndef GLINT_SECTION_BARRIER_H
#define GLINT_SECTION_BARRIER_H

#include "section/section.h"

typedef struct barrier {
    const char *source;
    section surface;
    int side;    /* the sign of g in the region; 0 for a surface */
    bool closed; /* whether g = 0 is in the region */
} barrier;

/* An equation as for a section, or inequalities joined by & and |. */
barrier barrier_parse(scope *s, const char *source, const instance *in, strings added);

/* Follows one orbit. */
typedef struct barrier_watch {
    const barrier *barrier;
    section_watch *watch;
    meter meter;
    size_t dim;
    double t, *y; /* where the orbit is, or where it has met the barrier */
    bool met;
    double *trial, *inside;
} barrier_watch;

barrier_watch barrier_watch_new(scope *s, const barrier *b, const instance *in, double from,
                                bool long_steps);

/* Places the watch at a point of the orbit, which meets the barrier if it is in the region. */
void barrier_watch_set(barrier_watch *w, double t, const double *y);

/* As section_watch_step, until the barrier is met. */
watch_report barrier_watch_step(barrier_watch *w, integrator *side, double length, double t,
                                const double *y);

#endif
