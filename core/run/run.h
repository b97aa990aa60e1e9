/* One orbit through time, or a bundle of them in lanes. It hands out rows, and no choice of rows
 * changes a bit of the trajectory. */
#ifndef GLINT_RUN_RUN_H
#define GLINT_RUN_RUN_H

#include "control/clock.h"
#include "control/controller.h"
#include "problem/readout.h"
#include "run/chaos.h"
#include "run/span.h"
#include "run/tangent.h"
#include "run/tracker.h"
#include "section/barrier.h"
#include "watch/watch.h"

typedef struct run_plan {
    const method *method;
    solver_choice solvers;
    span span;        /* its grid is that of the steps; if they are uneven, that of the samples */
    int64_t every;    /* steps between samples; 0 for samples on the grid, among uneven steps */
    const double *at; /* times in the span, in its direction */
    size_t at_count;
    const section *section; /* or NULL */
    chaos_plan chaos;
    control_plan control;
    clock_plan clock;
    bool samples_may_wait; /* for the end of an uneven step, which saves a side step */
    output_list outputs;   /* for those who take the rows */
    const barrier *stops;
    size_t stop_count;
    double transient; /* the length of time before rows, events and exponents begin */
    bool shows_steps; /* to `on_step`; it may be cleared at any step */
} run_plan;

/* Whether a course chooses the steps. */
static inline bool plan_is_uneven(const run_plan *plan)
{
    return plan->control.tolerance != 0 || plan->clock.step != 0;
}

static inline bool plan_has_events(const run_plan *plan)
{
    return plan->section || plan->stop_count;
}

/* The time at which the transient ends. It is on a grid of steps if only rounding is in the way. */
static inline double plan_opening(const run_plan *plan)
{
    const span *times = &plan->span;
    if (plan->transient == 0)
        return times->from;
    bool on_grid;
    const double t = times->from + copysign(plan->transient, times->step),
                 near = span_time(times, span_index(times, t, &on_grid));
    return on_grid && !plan_is_uneven(plan) ? near : t;
}

/* An event is a crossing, or one of the times `at`. */
typedef struct row {
    size_t orbit;
    bool event;
    double t;
    const double *y, *errors; /* of the invariants */
} row;

typedef void row_handler(void *context, const row *r);

/* Where an orbit has stopped. */
typedef struct ending {
    int64_t by; /* which of the plan's stops, counting from 1; 0 if it has met none */
    int64_t steps;
    double t;
} ending;

typedef struct orbit {
    size_t number; /* which its rows have; at first, its place in the run */
    const instance *instance;
    double *y; /* at the last sample; in the end, the final state */
    tracker *trackers;
    int64_t crossings;
    double *indicators;  /* of chaos, once finished */
    const char *failure; /* or NULL */

    subject *subject; /* takes its warnings */
    integrator *side; /* at a fixed step; see run_side */
    section_watch *watch;
    megno_sums megno;
    shear_sums shear;
    barrier_watch *barriers; /* for each stop */
    ending stop;
    bool retired;    /* it has stopped, and `y` is its state there */
    double *opening; /* the state at the end of the transient */
    double *earlier; /* at a fixed step, the state before a step with times `at` in it */
} orbit;

typedef struct run {
    scope *scope;
    const run_plan *plan;
    size_t dim, invariants;
    size_t count, lanes, failures, retired;
    orbit *orbits;

    row_handler *on_row; /* the caller's to set; it may stay NULL */
    void (*on_step)(void *context, double t, const double *y); /* after the rows within it */
    void *context;

    const struct driver *driver;
    const struct observer **observers; /* those that the plan has a use for */
    size_t observer_count;
    watch *watch;   /* at a fixed step, or else NULL */
    course *course; /* the other way round */

    bool in_transient;
    double opened_at;    /* the run's time when it ended, within a step of plan_opening */
    span sample_grid;    /* among uneven steps */
    int64_t left_at;     /* the step count to which the orbits' `earlier` belong */
    bool past_grid;      /* they have taken the side step to the end */
    int64_t next_sample; /* a step count, or a point of the grid */
    int64_t earlier_evaluations;
    tangent *tangent; /* or NULL */
    size_t next_at;
    int64_t solved_at; /* the step count to which the orbits' `y` belong */
    double *solution, *between, *errors, *first_invariants;
} run;

/* With one lane there is one entrant, as there must be for uneven steps. A lane that fails
 * does not say why, and there is no other solver for it: run that orbit again alone. */
run *run_new(scope *s, const run_plan *plan, const entrant *entrants, size_t count, size_t lanes);

/* The numbers in `solution`. */
static inline size_t run_width(const run *r)
{
    return r->lanes * r->dim * (1 + chaos_vectors(&r->plan->chaos));
}

/* A course may replace its integrators at any step. */
static inline integrator *run_integrator(const run *r)
{
    return r->course ? r->course->integrator : r->watch->integrator;
}

static inline integrator *run_side(const run *r, const orbit *o)
{
    return r->course ? r->course->side : o->side;
}

static inline int64_t run_steps(const run *r)
{
    return run_integrator(r)->main->count;
}

static inline double run_time(const run *r)
{
    return r->course ? r->course->t : span_time(&r->plan->span, run_steps(r));
}

/* The time of a finished orbit's `y`. */
static inline double orbit_end(const run *r, const orbit *o)
{
    return o->stop.by ? o->stop.t : r->plan->span.until;
}

/* In steps; if they are uneven, in time. */
typedef struct headway {
    double done, total;
    bool arrived; /* only run_finish is left */
} headway;

headway run_headway(const run *r);

/* Steps until the count is `target`, or the run has arrived or stopped, or every orbit has failed,
 * when it returns false. The rows of a step's end are handed out on leaving it, so a run that stops
 * can go on to a later end. */
bool run_advance(run *r, int64_t target);

/* Goes from where the run has arrived to the end of the span, and hands out the last rows. */
bool run_finish(run *r);

int64_t run_evaluations(const run *r);

/* For a run of one orbit, between calls of run_advance. */
void run_archive(archive *a, run *r);

#endif
