/* The kinds of study. Each hands its rows and its summary to the caller, writes the files that the
 * options name, and fails in the scope. One that is whole, but whose verdict is bad, returns
 * GLINT_FAILED. */
#ifndef GLINT_STUDY_STUDIES_H
#define GLINT_STUDY_STUDIES_H

#include "job/job.h"

typedef glint_status study_function(scope *s, options *o, const caller *asker);

study_function study_orbit, study_ensemble, study_comparison, study_analysis, study_verification,
    study_resumption, study_optimization, study_periodic;

/* From a job with its whole plan. `restored` is NULL at a fresh start, and `rows` is NULL too
 * unless the output file is to be continued. */
glint_status continue_orbit(job *j, archive *restored, archive *rows);
glint_status continue_ensemble(job *j, archive *restored, archive *rows);

#endif
