/* The processes that an MPI launcher started. MPI lives in a module of its own, which a plain run
 * never loads. */
#ifndef GLINT_ENSEMBLE_CLUSTER_H
#define GLINT_ENSEMBLE_CLUSTER_H

#include "base/text.h"

#include <signal.h>

enum { MOST_TERMS = 128 };

/* What the module exports. Messages go to rank 0. Calls may come from any thread, one at a time. */
typedef struct cluster_table {
    /* Returns once every rank has called it. */
    bool (*join)(int *rank, int *size);
    void (*leave)(void);
    /* Ends every rank, unless this one has left. */
    void (*abort)(int status);
    /* Replaces each of MOST_TERMS values with the largest that any rank has in its place. */
    void (*largest)(uint64_t *values);
    /* These two wait for the other side, and give up, with false or -1, once `stop` is nonzero. */
    bool (*send)(const char *bytes, int count, const volatile sig_atomic_t *stop);
    int (*await)(int rank, const volatile sig_atomic_t *stop);
    /* Takes the message whose size `await` gave. */
    void (*receive)(int rank, char *bytes, int count);
} cluster_table;

typedef struct cluster {
    int rank, size;
    const cluster_table *table; /* NULL in a plain run */
} cluster;

cluster cluster_join(scope *s);

/* Something that must be the same on every rank. */
typedef struct job_term {
    const char *name;
    uint64_t hash;
} job_term;

/* Every rank calls it. If they differ in any term, they all leave and refuse. */
void cluster_agree(scope *s, const cluster *c, const job_term *terms, size_t count);

/* Ends the job, if there is one, for a rank that has failed before or after joining. */
void cluster_abort(scope *s, int status);

/* This task's number, if Slurm started several and gave them no way to meet. Otherwise -1. */
long cluster_isolated_task(void);

/* For a rank that has done its whole share. */
void cluster_leave(const cluster *c);

#endif
