/* One run of a comparison. */
#ifndef GLINT_STUDY_TRIAL_H
#define GLINT_STUDY_TRIAL_H

#include "job/comparison.h"

/* The job's plan for a method, at a share of its step. */
run_plan trial_plan(const job *j, const method *m, double share);

/* What the run adds to the comparison's headway. */
double trial_length(const run_plan *plan);

/* A failure is part of the result, and so are the warnings, after those that it inherits. */
trial trial_run(comparison *c, const run_plan *plan, const journal *inherited);

#endif
