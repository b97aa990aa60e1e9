/* The error of a run's final state, from runs with finer steps. */
#ifndef GLINT_STUDY_ESTIMATE_H
#define GLINT_STUDY_ESTIMATE_H

#include "job/job.h"
#include "job/summary.h"

/* For the job's own run, once it is whole. It needs nothing that the run has left behind but its
 * summary. Warns if no digit is right, or if a finer run fails. */
const estimate *estimate_error(const job *j, const summary *first);

#endif
