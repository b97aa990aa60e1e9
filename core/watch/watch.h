/* Advances an integrator, and warns when an orbit's result is in doubt. It changes no bit of it.
 *
 * The stepper pauses where a component bends more sharply than it has been seen to do safely, and
 * only such steps are examined. Invariants and parasitism are looked at now and then. What is said
 * of an orbit depends on neither the output options nor its neighbours in a bundle. */
#ifndef GLINT_WATCH_WATCH_H
#define GLINT_WATCH_WATCH_H

#include "watch/monitor.h"
#include "watch/resolution.h"

/* An orbit to be watched, and the scope for its warnings. */
typedef struct entrant {
    scope *scope;
    const instance *instance;
    const double *initial;
} entrant;

typedef struct watch {
    integrator *integrator;
    size_t count;
    subject *subjects;
    int64_t last; /* the step count past which f is not evaluated */
    examiner *examiner;
    monitor *monitor;   /* if the method has more than one value */
    double *invariants; /* the first values, orbit by orbit */
    double *state;
    bool has_tangent;
    bool as_a_whole; /* see frequency.h */
} watch;

/* The integrator has been restarted. Its lanes are the entrants, or it is one entrant with or
 * without a tangent vector. */
watch *watch_new(scope *s, integrator *it, const entrant *entrants, size_t count, int64_t last);

/* As integrator_advance. */
const char *watch_advance(watch *w, int64_t target);

/* A last look, at the orbit's solution y at the present time. A side step of length `beyond` is to
 * follow. */
void watch_conclude(watch *w, size_t orbit, const double *y, double beyond);

/* For one orbit. */
void watch_archive(archive *a, watch *w);

/* Moves a subject, with all that is known of it, to the lane of one that is watched no more. */
void watch_exchange(watch *to, watch *from, lane_move move);

#endif
