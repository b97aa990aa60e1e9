/* The time loop, for one orbit or for a bundle of them in lanes. It hands out rows, and no choice
 * of rows changes a bit of the trajectory. */
#ifndef GLINT_RUN_RUN_H
#define GLINT_RUN_RUN_H

#include "run/span.h"
#include "run/tangent.h"
#include "run/tracker.h"
#include "section/section.h"
#include "watch/watch.h"

typedef struct run_plan {
    const method *method;
    solver_choice solvers;
    span span;
    int64_t every;    /* steps between samples */
    const double *at; /* times in the span, in its direction */
    size_t at_count;
    const section *section; /* or NULL */
    bool lyapunov;
} run_plan;

/* An event is a crossing, or one of the times `at`. */
typedef struct row {
    size_t orbit;
    bool event;
    double t;
    const double *y, *errors; /* of the invariants */
} row;

typedef void row_handler(void *context, const row *r);

typedef struct orbit {
    const instance *instance;
    double *y; /* at the last sample; in the end, the final state */
    tracker *trackers;
    int64_t crossings;
    const char *failure; /* or NULL */

    integrator *side;
    section_watch *watch;
} orbit;

typedef struct run {
    scope *scope;
    const run_plan *plan;
    size_t dim, invariants;
    size_t count, failures;
    orbit *orbits;

    row_handler *on_row; /* the caller's to set; it may stay NULL */
    void *context;

    integrator *integrator;
    watch *watch;
    double lyapunov; /* once finished, if the plan asks */

    int64_t next_sample, earlier_evaluations;
    tangent tangent;
    size_t next_at;
    int64_t solved_at; /* the step count to which the orbits' `y` belong */
    double *solution, *between, *errors;
} run;

/* Without `in_lanes` there is one entrant. A lane that fails
 * does not say why, and there is no other solver for it: run that orbit again alone. */
run *run_new(scope *s, const run_plan *plan, const entrant *entrants, size_t count, bool in_lanes);

static inline int64_t run_steps(const run *r)
{
    return r->integrator->main->count;
}

/* Steps until the count is `target`, or every orbit has failed, when it returns false. The rows of
 * a grid point are handed out on leaving it, so a run that stops can go on to a later end. */
bool run_advance(run *r, int64_t target);

/* Hands out the rows from the last grid point to the end of the span. */
bool run_finish(run *r);

int64_t run_evaluations(const run *r);

/* For a run of one orbit, between calls of run_advance. */
void run_archive(archive *a, run *r);

#endif
