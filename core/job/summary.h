/* What is known of one run. It outlives the run. */
#ifndef GLINT_JOB_SUMMARY_H
#define GLINT_JOB_SUMMARY_H

#include "base/journal.h"
#include "run/run.h"

typedef struct estimate {
    double *errors;    /* of the final state; NaN if they are not known */
    double lost_at;    /* the time from which no digit is right, or NaN */
    double time_error; /* of a stop */
} estimate;

typedef struct summary {
    const instance *instance;
    run_plan plan;
    const char *solver, *failure;
    const char *method; /* the last in use, as the solver is */
    int64_t steps, evaluations, crossings;
    int64_t rejected; /* this and the next two, if the steps are uneven */
    double least_step, greatest_step;
    double seconds;
    const double *indicators; /* of chaos */
    double t;                 /* of `y` */
    int64_t stopped_by;       /* which of the plan's stops, counting from 1; or 0 */
    const double *y;
    const tracker *trackers;
    const parasitism *parasitic; /* or NULL */
    const readout *outputs;      /* or NULL */
    const estimate *estimate;    /* or NULL */
    double grew_at;              /* its time, or NaN */
    const journal *warnings;
    text visits; /* for each time of the plan's `at`: t and the state, as doubles */
} summary;

summary summary_of(scope *s, const run *r, double seconds, const journal *warnings);

#endif
