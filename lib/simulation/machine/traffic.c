#include "machine/traffic.h"

#ifdef NSPT_MPI

#include <limits.h>
#include <mpi.h>
#include <omp.h>

#include "cli/message.h"
#include "cli/value.h"

/* The most that are posted at once are those of a line of ranks, and some halos. */
enum { TAG_TRAFFIC = 1, MOST_POSTED = 2 * MAX_EXTENT + 256 };

static MPI_Request posted[MOST_POSTED];
/* Never read. MPICH's MPI_STATUSES_IGNORE looks to GCC like an array with no room. */
static MPI_Status statuses[MOST_POSTED];
static int count;

static void post(Strided message, int rank, bool sending)
{
    if (message.rows > INT_MAX || message.length > INT_MAX || count == MOST_POSTED)
        cli_fail("a rank's part of the lattice is too large for MPI's messages; use more ranks");
    MPI_Datatype type;
    MPI_Type_create_hvector((int)message.rows, (int)message.length,
                            (MPI_Aint)(message.stride * sizeof(double)), MPI_DOUBLE, &type);
    MPI_Type_commit(&type);
    if (sending)
        MPI_Isend(message.data, 1, type, rank, TAG_TRAFFIC, MPI_COMM_WORLD, &posted[count++]);
    else
        MPI_Irecv(message.data, 1, type, rank, TAG_TRAFFIC, MPI_COMM_WORLD, &posted[count++]);
    MPI_Type_free(&type);
}

/* A thread that fails calls MPI_Abort within the same critical section. */
void traffic_advance(void)
{
    if (omp_get_thread_num() > 0 || count == 0)
        return;
    int done;
#pragma omp critical
    MPI_Testall(count, posted, &done, statuses);
    if (done)
        count = 0;
}

void traffic_wait(void)
{
    if (count > 0)
        MPI_Waitall(count, posted, statuses);
    count = 0;
}

#else

#include <stdbool.h>
#include <stdlib.h>

static void post(Strided message, int rank, bool sending)
{
    (void)message, (void)rank, (void)sending;
    abort();
}

void traffic_advance(void)
{
}

void traffic_wait(void)
{
}

#endif

void traffic_send(Strided message, int to)
{
    post(message, to, true);
}

void traffic_receive(Strided message, int from)
{
    post(message, from, false);
}
