/* The part of a checkpoint that says what is being integrated. A command adds how far it has got.
 */
#ifndef GLINT_JOB_CHECKPOINT_H
#define GLINT_JOB_CHECKPOINT_H

#include "job/job.h"

typedef void progress_archiver(archive *a, void *context);

typedef struct checkpointer {
    job *job;
    progress_archiver *archive_progress;
    void *context;
    double interval, due;
} checkpointer;

checkpointer checkpointer_new(job *j, progress_archiver *archive_progress, void *context);

/* Both do nothing without --checkpoint. */
void checkpoint_save(checkpointer *c);
void checkpoint_save_if_due(checkpointer *c);

/* Says where an interrupt stopped the run, and how to go on. */
_Noreturn void fail_interrupted(const job *j, const char *where);

/* The options that the checkpoint at `path` was saved with. */
options *checkpoint_options(archive *a, const char *path);

/* Loads the problem that the options name, and refuses it if it has changed. The plan has its
 * method, control, span and samples, and is ready for job_plan. */
job *checkpoint_job(scope *s, archive *a, options *o, const caller *asker);

#endif
