/* Whoever asked for a job: the program, or a caller of the library. */
#ifndef GLINT_JOB_CALLER_H
#define GLINT_JOB_CALLER_H

#include "base/text.h"

#include <signal.h>

struct row_store;
struct table_file;

/* What only the owner of the process may do. It alone has standard output, and joins MPI. */
typedef struct process_hooks {
    const volatile sig_atomic_t *interruption;
    /* Before a plugin's code runs. `kind` is "problem" or "solver". */
    void (*suspect)(const char *kind, const char *name);
    void (*prepare_thread)(void);
    /* The file's rows are to be kept even if a plugin exits, as long as the scope is open. */
    void (*protect)(scope *s, struct table_file *file);
    void (*show_summary)(scope *s, text summary, bool beside_rows);
} process_hooks;

typedef struct caller {
    const volatile sig_atomic_t *stop;   /* once it is nonzero, the job ends as soon as it can */
    const process_hooks *process;        /* or NULL */
    struct row_store *rows;              /* or NULL */
    text *summary;                       /* gets it as JSON, unless there is a `process` */
    glint_progress_handler *on_progress; /* or NULL */
    void *data;
} caller;

static inline void caller_tell_progress(const caller *c, double done, double total)
{
    if (c->on_progress)
        c->on_progress(c->data, done, total);
}

#endif
