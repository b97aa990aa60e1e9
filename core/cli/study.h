/* What the options ask to have integrated. */
#ifndef GLINT_CLI_STUDY_H
#define GLINT_CLI_STUDY_H

#include "base/journal.h"
#include "cli/options.h"
#include "run/run.h"

typedef struct study {
    scope *scope;
    journal *warnings; /* of that scope */
    options *options;
    const instance *instance;
    const double *y0; /* NULL if neither the options nor the problem give one */
    run_plan plan;
    strings inputs; /* the files that were read, which no output may replace */
} study;

/* The problem, with its parameters and initial state. */
study *study_new(scope *s, options *o);

/* The same for a problem that is loaded, and parameters that are settled. */
study *study_of(journal *warnings, options *o, const problem *p, const double *parameters);

const problem *study_load_problem(scope *s, const char *wanted);

/* Fills the plan, but for its method. A span that is set already is kept. */
void study_plan(study *st);

const method *study_load_method(scope *s, study *st, const char *wanted);

/* A study with its whole plan, for the one method of the options. */
study *study_with_method(scope *s, options *o);

/* Sets the steps between samples for the plan's span and method. */
void study_choose_samples(const study *st, run_plan *plan);

/* Refuses an initial state that is missing or not finite, as study_start does. */
void study_require_state(const study *st);

run *study_start(scope *s, const study *st, const run_plan *plan);

/* With --strict, fails if a warning has cast doubt on the numbers. */
void study_be_strict(const study *st);

/* "kepler, 4124D, h = 0.01" */
const char *study_title(const study *st);

/* Adds the names of the state, and those of the invariants with a suffix. */
void study_add_columns(const study *st, strings *columns, const char *suffix);

#endif
