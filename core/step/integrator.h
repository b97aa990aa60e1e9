/* A whole method on one instance: the start, any number of steps, and the finish. Functions that
 * return a string return NULL, or what went wrong. */
#ifndef GLINT_STEP_INTEGRATOR_H
#define GLINT_STEP_INTEGRATOR_H

#include "method/method.h"
#include "step/stepper.h"

typedef struct integrator {
    const method *method;
    solver_choice solvers;
    stepper *start, *main;
    stepper *finish;                     /* NULL if the first value is the solution */
    stepper *stiff_start, *stiff_finish; /* made when they are first needed */
    size_t dim;
    double *initial;
    double *stiffness_work; /* NULL unless the step is implicit and the start or finish is not */
    bool may_be_stiff;      /* even if fixed point has not failed */

    /* If set, it guesses the slopes of a side step, and so keeps that to the orbit's own solution
     * where the equations have several. */
    void (*guide)(const void *context, stepper *st);
    const void *guide_context;
} integrator;

/* One that `continues` learns from each step, which pays over many. */
integrator *integrator_new(scope *s, const method *m, const instance *in, solver_choice solvers,
                           bool continues);

void integrator_restart(integrator *it, double from, const double *y, double step);

/* A spare one, for the side steps of the orbit from `initial`. */
integrator *integrator_beside(scope *s, const method *m, const instance *in, solver_choice solvers,
                              const double *initial);

/* Leaves in the rows of `start` the values that the solution y would have at the present time. */
const char *integrator_apply_start(integrator *it, const double *y);

/* Steps until the count is `target` or a step pauses. After a failure it stands at the last good
 * step. */
const char *integrator_advance(integrator *it, int64_t target);

/* Reads the solution without disturbing the values. Before the first step it is y itself. */
const char *integrator_solution(integrator *it, double *y);

/* Call once the first step has been tried. Returns NULL, or why the start cannot be trusted. */
const char *integrator_doubt(scope *s, integrator *it);

/* Starts afresh at (from, y), and takes one step, or several if it is stiff. On a spare
 * integrator this is a side step, which has the method's full order and leaves the orbit alone. */
const char *integrator_jump(integrator *it, double from, const double *y, double step,
                            double *result);

/* Likewise, but so many steps of just that length. It fails if the start cannot be trusted. */
const char *integrator_leap(integrator *it, double from, const double *y, double step,
                            int64_t count, double *result);

int64_t integrator_evaluations(const integrator *it);

/* Restore into an integrator that was restarted as the saved one was. */
void integrator_archive(archive *a, integrator *it);

/* After the first step. */
void integrator_copy_lane(integrator *to, const integrator *from, lane_move move);

#endif
