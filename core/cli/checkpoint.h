/* The part of a checkpoint that says what is being integrated. A command adds how far it has got.
 */
#ifndef GLINT_CLI_CHECKPOINT_H
#define GLINT_CLI_CHECKPOINT_H

#include "cli/study.h"

typedef void progress_archiver(archive *a, void *context);

typedef struct checkpointer {
    study *study;
    progress_archiver *archive_progress;
    void *context;
    double interval, due;
} checkpointer;

checkpointer checkpointer_new(study *st, progress_archiver *archive_progress, void *context);

/* Both do nothing without --checkpoint. */
void checkpoint_save(checkpointer *c);
void checkpoint_save_if_due(checkpointer *c);

/* Says where an interrupt stopped the run, and how to go on. */
_Noreturn void fail_interrupted(const study *st, const char *where);

/* The options that the checkpoint at `path` was saved with. */
options *checkpoint_options(archive *a, const char *path);

/* Loads the problem that the options name, and refuses it if it has changed. The plan has its
 * method, span and samples, and is ready for study_plan. */
study *checkpoint_study(scope *s, archive *a, options *o);

/* What the commands do once they have a study. `restored` is NULL at a fresh start, and `rows`
 * is NULL too unless the output file is to be continued. */
glint_status run_study(study *st, archive *restored, archive *rows);
glint_status run_ensemble(study *st, archive *restored, archive *rows);

#endif
