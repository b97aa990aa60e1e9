/* Makes sure that the processes of an ensemble all run one job, before any of them writes. */
#ifndef GLINT_JOB_AGREEMENT_H
#define GLINT_JOB_AGREEMENT_H

#include "ensemble/ensemble.h"
#include "job/job.h"

/* Refuses ranks that differ in anything that shapes the results, and tasks that cannot meet but
 * may share a file. `first` is the orbit to go on from. */
cluster join_in_agreement(const job *j, const ensemble *e, int64_t first);

/* Checkpoints store it. */
uint64_t hash_sheet(const sheet *rows);

#endif
