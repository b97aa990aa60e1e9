/* The processes that an MPI launcher started. MPI lives in a module of its own, which a plain run
 * never loads. */
#ifndef GLINT_RUN_CLUSTER_H
#define GLINT_RUN_CLUSTER_H

#include "base/text.h"

#include <signal.h>

/* What the module exports. Messages go to rank 0. Calls may come from any thread, one at a time. */
typedef struct cluster_table {
    /* Returns once every rank has called it. */
    bool (*join)(int *rank, int *size);
    void (*leave)(void);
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

/* For a rank that has done its whole share. One that exits without it ends the job. */
void cluster_leave(const cluster *c);

#endif
