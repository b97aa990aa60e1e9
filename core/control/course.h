/* One orbit whose steps are uneven in t. The run sees nothing else of what chooses them. */
#ifndef GLINT_CONTROL_COURSE_H
#define GLINT_CONTROL_COURSE_H

#include "step/integrator.h"

/* What a course is made from. */
typedef struct course_plan {
    const method *method;
    solver_choice solvers;
    const instance *orbit; /* the problem itself */
    const instance *whole; /* the same, or with tangent vectors after its state */
    const double *initial; /* of the whole */
    double from, until;
    double direction; /* 1 or -1 */
} course_plan;

typedef struct course course;

/* Functions that return a string return NULL, or what went wrong. */
typedef struct course_kind {
    /* Steps until the count is `target`, or a step has reached `time`, or the course has arrived.
     * It arrives short of the end, before the step that would pass it, so that where it ends
     * changes no step. Only when it is `closing` does it shorten steps so as to arrive at the end
     * itself. */
    const char *(*advance)(course *c, int64_t target, double time);

    /* The state of the whole, at the present time. */
    const char *(*solution)(course *c, double *y);

    /* Tells it that the integrator's values have been changed from outside. */
    void (*disturb)(course *c);

    int64_t (*evaluations)(const course *c); /* but for those of `side` */
    void (*archive)(archive *a, course *c);
} course_kind;

struct course {
    const course_kind *kind;
    integrator *integrator; /* its main stepper counts the steps, and holds the values */
    integrator *side;       /* for side steps in t, on the problem itself, within the last step */
    double t;
    double previous_t, length; /* of the last step */
    const double *previous;    /* the state before it */
    bool arrived, closing;     /* the run sets `closing`, and then clears `arrived` */

    int64_t rejected;
    double least_step, greatest_step; /* in t, of those that were not shortened */
    const struct monitor *monitor;    /* of the parasitic component, or NULL */
};

#endif
