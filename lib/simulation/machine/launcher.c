#include "machine/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli/alloc.h"
#include "cli/message.h"

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

bool launcher_offers_rank(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

bool launcher_offers_port(void)
{
    return !launcher_offers_rank() && getenv("PMI_PORT") && getenv("PMI_ID");
}

/* Slurm comes last: mpirun starts its own daemons as a step, with one task on each node. */
static const char *size_variable(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") ? "OMPI_COMM_WORLD_SIZE"
           : getenv("PMI_SIZE")           ? "PMI_SIZE"
                                          : "SLURM_STEP_NUM_TASKS";
}

long launcher_tasks(void)
{
    return launcher_offers_port() ? 0 : number_in(size_variable());
}

/* The launcher makes that folder on each node, and clears it when the job ends. */
void launcher_claim_rank(void)
{
    const char *folder = getenv("PMIX_SERVER_TMPDIR"), *job = getenv("PMIX_NAMESPACE");
    if (!folder || !job)
        return;
    char *path = xprintf("%s/nspt-%s-%ld", folder, job, number_in("PMIX_RANK"));
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    free(path);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        cli_fail("another tool is rank %ld of this launch already; give each tool of a pipe a "
                 "launcher of its own",
                 number_in("PMIX_RANK"));
}

void launcher_check_alone(void)
{
    const long tasks = launcher_tasks(), task = number_in("SLURM_TASK_PID");
#ifdef NSPT_MPI
    const char *remedy = "use srun --mpi=pmix, or the mpirun of the MPI that nspt was built with";
#else
    const char *remedy = "this program was built with MPI=0, so start one task, or build it again";
#endif
    /* Hydra says how many tasks are on this node. Those on other nodes have another PMI_ID. */
    if (launcher_offers_port() && (number_in("PMI_ID") != 0 || number_in("MPI_LOCALNRANKS") != 1))
        cli_fail("each of the tasks (PMI_PORT) would run the whole job alone; %s", remedy);
    if (tasks <= 1)
        return;
    /* A shell or script that srun started may well mean to run a job of its own. */
    if (!launcher_offers_rank() && task > 0 && task != getpid())
        cli_warn(TAG("lone-task"), "this runs alone within one of %ld tasks; to join them, %s",
                 tasks, remedy);
    else
        cli_fail("each of the %ld tasks (%s) would run the whole job alone; %s", tasks,
                 size_variable(), remedy);
}
