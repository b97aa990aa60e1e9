/* What the options ask to have integrated. */
#ifndef GLINT_JOB_JOB_H
#define GLINT_JOB_JOB_H

#include "base/journal.h"
#include "job/caller.h"
#include "problem/start.h"
#include "run/run.h"
#include "settings/options.h"

typedef struct job {
    scope *scope;
    journal *warnings; /* of that scope */
    options *options;
    const caller *caller;
    const instance *instance;
    const double *y0; /* NULL if neither the options nor the problem give one */
    outset start;
    output_list outputs;
    run_plan plan;
    strings inputs; /* the files that were read, which no output may replace */
} job;

/* The problem, with its parameters and initial state. */
job *job_new(scope *s, options *o, const caller *asker);

/* The same for a problem that is loaded, and parameters that are settled. */
job *job_of(journal *warnings, options *o, const caller *asker, const problem *p,
            const double *parameters);

const problem *job_load_problem(scope *s, const caller *asker, const options *o);

/* Fills the plan, but for its method and control, which come first. A span that is set already is
 * kept. */
void job_plan(job *j);

const method *job_load_method(scope *s, job *j, const char *wanted);

/* A job with its whole plan, for the one method of the options. */
job *job_with_method(scope *s, options *o, const caller *asker);

/* Spaces the samples for the plan's span, method and kind of steps. */
void job_choose_samples(const job *j, run_plan *plan);

/* Refuses an initial state that is missing or not finite, as job_start does. */
void job_require_state(const job *j);

run *job_start(scope *s, const job *j, const run_plan *plan);

/* With --strict, fails if a warning has cast doubt on the numbers. */
void job_be_strict(const job *j);

/* "kepler, 4124D, h = 0.01" */
const char *job_title(const job *j);

/* Adds the names of the state, and those of the invariants with a suffix. */
void job_add_columns(const job *j, strings *columns, const char *suffix);

/* These come after all others. */
void job_add_output_columns(const job *j, strings *columns);

#endif
