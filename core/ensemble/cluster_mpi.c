/* The module behind cluster.h. MPI's default handler ends the job at any error. */
#include "ensemble/cluster.h"

#include <mpi.h>
#include <time.h>

static bool join(int *rank, int *size)
{
    int support;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &support) != MPI_SUCCESS ||
        support < MPI_THREAD_SERIALIZED)
        return false;
    MPI_Comm_rank(MPI_COMM_WORLD, rank);
    MPI_Comm_size(MPI_COMM_WORLD, size);
    MPI_Barrier(MPI_COMM_WORLD);
    return true;
}

static void leave(void)
{
    MPI_Finalize();
}

/* The other ranks may be waiting for this one to start, and not every launcher would end them. */
static void abort_job(int status)
{
    int started, finished;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    if (!started)
        MPI_Init(NULL, NULL);
    if (!finished)
        MPI_Abort(MPI_COMM_WORLD, status);
}

static void find_largest(uint64_t *values)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): MPI's own constant */
    MPI_Allreduce(MPI_IN_PLACE, values, MOST_TERMS, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD);
}

static void pause_briefly(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 20000}, NULL);
}

/* Now and then synchronous, so that a fast rank can get ahead, but not fill the memory of rank 0.
 */
static bool send_bytes(const char *bytes, int count, const volatile sig_atomic_t *stop)
{
    MPI_Request request;
    int done = 0;
    static unsigned sent;
    if (++sent % 16)
        MPI_Isend(bytes, count, MPI_BYTE, 0, 0, MPI_COMM_WORLD, &request);
    else
        MPI_Issend(bytes, count, MPI_BYTE, 0, 0, MPI_COMM_WORLD, &request);
    for (MPI_Test(&request, &done, MPI_STATUS_IGNORE); !done && !*stop; pause_briefly())
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test completes it */
}

static int await_bytes(int rank, const volatile sig_atomic_t *stop)
{
    for (; !*stop; pause_briefly()) {
        MPI_Status status;
        int arrived, count;
        MPI_Iprobe(rank, 0, MPI_COMM_WORLD, &arrived, &status);
        if (arrived) {
            MPI_Get_count(&status, MPI_BYTE, &count);
            return count;
        }
    }
    return -1;
}

static void receive_bytes(int rank, char *bytes, int count)
{
    MPI_Recv(bytes, count, MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

GLINT_EXPORT const cluster_table glint_cluster_table = {
    join, leave, abort_job, find_largest, send_bytes, await_bytes, receive_bytes};
