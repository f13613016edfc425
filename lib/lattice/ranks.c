#include "lattice/ranks.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#ifdef NSPT_MPI
#include <fftw3-mpi.h>
#include <mpi.h>
#endif

static int count_of_ranks = 1, this_rank;

int ranks_count(void)
{
    return count_of_ranks;
}

int ranks_self(void)
{
    return this_rank;
}

#ifdef NSPT_MPI

static bool started;

void ranks_start(void)
{
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK"))
        return;
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_size(MPI_COMM_WORLD, &count_of_ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &this_rank);
    fftw_mpi_init();
    started = true;
}

void ranks_stop(void)
{
    if (started)
        MPI_Finalize();
}

void ranks_sum(double *values, size_t count)
{
    if (count_of_ranks > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

void ranks_shift(const void *send, int to, void *receive, int from, size_t count, size_t size)
{
    /* MPI counts in int. */
    const size_t total = count * size, piece = (size_t)1 << 30;
    for (size_t done = 0; done < total; done += piece) {
        const int bytes = (int)(total - done < piece ? total - done : piece);
        MPI_Sendrecv((const char *)send + done, bytes, MPI_BYTE, to, 0, (char *)receive + done,
                     bytes, MPI_BYTE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
}

#else

void ranks_start(void)
{
}

void ranks_stop(void)
{
}

void ranks_sum(double *values, size_t count) /* NOLINT(readability-non-const-parameter) */
{
    (void)values;
    (void)count;
}

void ranks_shift(const void *send, int to, void *receive, int from, size_t count, size_t size)
{
    (void)to;
    (void)from;
    memcpy(receive, send, count * size);
}

#endif
