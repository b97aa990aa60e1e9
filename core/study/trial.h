/* One run of a comparison. */
#ifndef GLINT_STUDY_TRIAL_H
#define GLINT_STUDY_TRIAL_H

#include "job/comparison.h"

/* Runs the method at a share of the job's step. A failure is part of the result, and so are the
 * warnings, after those that it inherits. */
trial trial_run(comparison *c, const method *m, double share, const journal *inherited);

#endif
