/* A turn is one batch for each rank. A thread runs its rank's batch of a turn in a tree of scopes
 * of its own, and then waits for the earlier turns, so memory is bounded by the number of threads.
 */
#include "run/ensemble.h"

#include <limits.h>
#include <stdatomic.h>

typedef struct dispatch {
    scope *scope;
    const ensemble *ensemble;
    const cluster *ranks;
    result_handler *on_result;
    void *context;
    atomic_bool halted;
    glint_error error;
} dispatch;

typedef struct turn {
    dispatch *dispatch;
    int64_t first; /* the first orbit of rank 0's batch */
    scope *scope;
    text results;
    glint_error error;
} turn;

static int64_t first_of_rank(const turn *t, int rank)
{
    return t->first + rank * batch_width(t->dispatch->ensemble);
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

void ensemble_run(scope *s, const ensemble *e, const cluster *ranks, int threads, int64_t first,
                  result_handler *on_result, void *context)
{
    /* OpenMP cannot leave a loop early, so the loop is cut into rounds. */
    enum { TURNS_IN_A_ROUND = 4096 };
    dispatch d = {s, e, ranks, on_result, context, false, {GLINT_OK, ""}};
    const int64_t stride = batch_width(e) * ranks->size,
                  end = e->roster->count - ranks->rank * batch_width(e);
    for (int64_t round = first; round < end && !d.halted; round += TURNS_IN_A_ROUND * stride) {
        const int64_t round_end = MINIMUM(end, round + TURNS_IN_A_ROUND * stride);
#pragma omp parallel for ordered schedule(dynamic) num_threads(threads)
        for (int64_t start = round; start < round_end; start += stride) {
            turn t = {&d, start, scope_open(NULL, NULL), {0}, {GLINT_OK, ""}};
            if (!t.scope)
                t.error = (glint_error){GLINT_FAILED, "out of memory"};
            else if (!d.halted)
                scope_try(t.scope, compute, &t, &t.error);
#pragma omp ordered
            if (!d.halted && !scope_try(s, deliver, &t, &d.error))
                d.halted = true;
            scope_close(t.scope);
        }
    }
    if (d.error.status != GLINT_OK)
        fail(s, d.error.status, "%s", d.error.message);
}
