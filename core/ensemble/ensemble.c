/* A turn is one batch for each rank. A thread runs its rank's batch of a turn in a tree of scopes
 * of its own. Results wait in a short ring for those of the earlier turns, so a quick thread is not
 * held up by a slow one, and memory is bounded by the number of threads. */
#include "ensemble/ensemble.h"

#include <limits.h>
#include <pthread.h>

enum { TURNS_A_THREAD = 4 };

typedef struct dispatch dispatch;

typedef struct turn {
    dispatch *dispatch;
    int64_t first; /* the first orbit of rank 0's batch */
    scope *scope;
    text results;
    glint_error error;
    bool ready;
} turn;

struct dispatch {
    scope *scope;
    const ensemble *ensemble;
    const cluster *ranks;
    result_handler *on_result;
    void *context;
    int64_t ring_size;
    turn *ring;

    pthread_mutex_t lock; /* of the rest, and of the scope */
    pthread_cond_t room;
    int64_t next_first, begun, delivered;
    bool halted;
    glint_error error;
};

static int64_t first_of_rank(const turn *t, int rank)
{
    return t->first + rank * t->dispatch->ensemble->width;
}

static void compute(void *context)
{
    turn *t = context;
    t->results =
        batch_run(t->scope, t->dispatch->ensemble, first_of_rank(t, t->dispatch->ranks->rank));
    if (t->dispatch->ranks->size > 1 && t->results.length > INT_MAX)
        fail(t->scope, GLINT_FAILED, "a batch has too many crossings to send; shorten the span");
}

static void hand_over(dispatch *d, const char *bytes, size_t count)
{
    for (const char *end = bytes + count; bytes < end;) {
        orbit_result result;
        bytes = batch_read(d->ensemble, bytes, &result);
        d->on_result(d->context, &result);
    }
}

static void deliver(void *context)
{
    const turn *t = context;
    dispatch *d = t->dispatch;
    const ensemble *e = d->ensemble;
    const cluster_table *mpi = d->ranks->table;
    if (t->error.status != GLINT_OK)
        fail(d->scope, t->error.status, "%s", t->error.message);
    if (!t->results.length || d->ranks->rank > 0) {
        d->halted =
            !t->results.length || !mpi->send(t->results.bytes, (int)t->results.length, e->stop);
        return;
    }
    hand_over(d, t->results.bytes, t->results.length);
    for (int rank = 1; rank < d->ranks->size && first_of_rank(t, rank) < e->roster->count; rank++) {
        const int count = mpi->await(rank, e->stop);
        d->halted = count < 0;
        if (count < 0)
            return;
        scope *message = scope_child(d->scope);
        char *bytes = NEW(message, char, (size_t)count);
        mpi->receive(rank, bytes, count);
        hand_over(d, bytes, (size_t)count);
        scope_close(message);
    }
}

/* Waits for room in the ring. Returns NULL if there is no more to do. */
static turn *begin_turn(dispatch *d)
{
    while (!d->halted && d->begun - d->delivered == d->ring_size)
        pthread_cond_wait(&d->room, &d->lock);
    const int64_t width = d->ensemble->width;
    if (d->halted || d->next_first + d->ranks->rank * width >= d->ensemble->roster->count)
        return NULL;
    turn *t = &d->ring[d->begun++ % d->ring_size];
    *t = (turn){d, d->next_first, scope_open(NULL, NULL)};
    d->next_first += d->ranks->size * width;
    return t;
}

static void deliver_in_order(dispatch *d)
{
    for (turn *t; (t = &d->ring[d->delivered % d->ring_size])->ready; d->delivered++) {
        if (!d->halted && !scope_try(d->scope, deliver, t, &d->error))
            d->halted = true;
        scope_close(t->scope);
        t->ready = false;
    }
    pthread_cond_broadcast(&d->room);
}

static void take_turns(dispatch *d)
{
    if (d->ensemble->prepare_thread)
        d->ensemble->prepare_thread();
    pthread_mutex_lock(&d->lock);
    for (turn *t; (t = begin_turn(d));) {
        pthread_mutex_unlock(&d->lock);
        if (t->scope)
            scope_try(t->scope, compute, t, &t->error);
        else
            t->error = (glint_error){GLINT_FAILED, "out of memory"};
        pthread_mutex_lock(&d->lock);
        t->ready = true;
        deliver_in_order(d);
    }
    pthread_mutex_unlock(&d->lock);
}

void ensemble_run(scope *s, const ensemble *e, const cluster *ranks, int threads, int64_t first,
                  result_handler *on_result, void *context)
{
    const int64_t ring_size = (int64_t)threads * TURNS_A_THREAD;
    dispatch d = {s,
                  e,
                  ranks,
                  on_result,
                  context,
                  ring_size,
                  NEW(s, turn, (size_t)ring_size),
                  PTHREAD_MUTEX_INITIALIZER,
                  PTHREAD_COND_INITIALIZER,
                  first};
#pragma omp parallel num_threads(threads)
    take_turns(&d);
    if (d.error.status != GLINT_OK)
        fail(s, d.error.status, "%s", d.error.message);
}
