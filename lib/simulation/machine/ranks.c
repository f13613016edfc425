#include "machine/ranks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#ifdef NSPT_MPI
#include <mpi.h>
#include <omp.h>
#include <xxhash.h>
#endif

#include "cli/message.h"
#include "cli/progress.h"
#include "machine/launcher.h"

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

/* traffic.c has another. */
enum { TAG_PASS };

static bool started, any_thread_may_call;
static MPI_Comm node, ending;

/* Whether all ranks arrive within the time. */
static bool all_arrive(MPI_Request *barrier, double seconds)
{
    const double deadline = clock_seconds() + seconds;
    int arrived = 0;
    while (MPI_Test(barrier, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && !arrived &&
           clock_seconds() < deadline)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    return arrived;
}

/* A rank that ends cannot know which others do. It tells those above it, and speaks only if it
 * hears from none below. If all arrive they leave in good order; if not, the speaker aborts. */
static void end_all_ranks(int status, const char *message)
{
    /* In seconds. The others wait longer than rank 0, which may be on its way to the same error. */
    enum { LONG_PATIENCE = 60 };
    const double patience = !*message ? LONG_PATIENCE : this_rank == 0 ? 1 : 3;
    if (omp_in_parallel()) {
#pragma omp critical
        {
            int main_thread;
            MPI_Is_thread_main(&main_thread);
            fputs(message, stderr);
            if (main_thread || any_thread_may_call)
                MPI_Abort(MPI_COMM_WORLD, status);
            _exit(status);
        }
    }
    MPI_Request request;
    for (int rank = this_rank + 1; rank < count_of_ranks; rank++) {
        MPI_Isend(NULL, 0, MPI_BYTE, rank, 0, ending, &request);
        MPI_Request_free(&request);
    }
    if (this_rank == 0)
        fputs(message, stderr);
    MPI_Ibarrier(ending, &request);
    bool orderly = all_arrive(&request, patience);
    if (!orderly && this_rank > 0) {
        int heard;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, ending, &heard, MPI_STATUS_IGNORE);
        if (heard)
            orderly = all_arrive(&request, LONG_PATIENCE);
        else
            fputs(message, stderr);
    }
    if (!orderly)
        MPI_Abort(MPI_COMM_WORLD, status);
    for (int rank = 0; rank < this_rank; rank++)
        MPI_Recv(NULL, 0, MPI_BYTE, rank, 0, ending, MPI_STATUS_IGNORE);
    ranks_stop();
    exit(status);
}

/* Of the tools in a pipe under one launcher, each task may have let another one in. */
static void check_one_tool(void)
{
    const uint64_t name = XXH64(cli_name(), strlen(cli_name()), 0);
    if (ranks_sum_words(name) != name * count_of_ranks)
        cli_fail("the ranks run different tools; give each tool a launcher of its own");
}

/* Only a thread that fails calls MPI besides the first one. */
static void start_mpi(void)
{
    launcher_claim_rank();
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    any_thread_may_call = provided >= MPI_THREAD_SERIALIZED;
    MPI_Comm_size(MPI_COMM_WORLD, &count_of_ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &this_rank);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_dup(MPI_COMM_WORLD, &ending);
    started = true;
    cli_set_quiet(this_rank > 0);
    cli_set_exit_hook(end_all_ranks);
    check_one_tool();
}

/* A single task needs no MPI, and may then run any number of tools. */
void ranks_start(void)
{
#ifdef MPICH_VERSION
    const bool offered = launcher_offers_rank() || launcher_offers_port();
#else
    const bool offered = launcher_offers_rank();
#endif
    if (offered && launcher_tasks() != 1)
        start_mpi();
    if (count_of_ranks == 1)
        launcher_check_alone();
}

void ranks_stop(void)
{
    if (!started)
        return;
    started = false;
    cli_set_exit_hook(NULL);
    fflush(stdout);
    MPI_Finalize();
}

void ranks_sum(double *values, size_t count)
{
    if (count_of_ranks > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

void ranks_sum_on_node(double *values, size_t count)
{
    if (count_of_ranks > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, node);
}

uint64_t ranks_sum_words(uint64_t value)
{
    if (count_of_ranks > 1)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    return value;
}

void ranks_broadcast(void *data, size_t bytes)
{
    if (count_of_ranks > 1)
        MPI_Bcast(data, (int)bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
}

/* The send is synchronous, so that pieces cannot pile up at a slow receiver. */
void ranks_pass(void *data, size_t bytes, int from, int to)
{
    if (from != to && this_rank == from)
        MPI_Ssend(data, (int)bytes, MPI_BYTE, to, TAG_PASS, MPI_COMM_WORLD);
    else if (from != to && this_rank == to)
        MPI_Recv(data, (int)bytes, MPI_BYTE, from, TAG_PASS, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

#else

void ranks_start(void)
{
    launcher_check_alone();
}

void ranks_stop(void)
{
}

void ranks_sum(double *values, size_t count) /* NOLINT(readability-non-const-parameter) */
{
    (void)values;
    (void)count;
}

void ranks_sum_on_node(double *values, size_t count)
{
    ranks_sum(values, count);
}

uint64_t ranks_sum_words(uint64_t value)
{
    return value;
}

void ranks_broadcast(void *data, size_t bytes)
{
    (void)data;
    (void)bytes;
}

void ranks_pass(void *data, size_t bytes, int from, int to)
{
    (void)data;
    (void)bytes;
    (void)from;
    (void)to;
}

#endif
