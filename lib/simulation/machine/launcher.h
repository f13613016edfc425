/* What mpirun, srun or another launcher has told this process through its environment. All of it is
 * inherited by a child of the task that was launched. Nothing here calls MPI. */
#ifndef NSPT_MACHINE_LAUNCHER_H
#define NSPT_MACHINE_LAUNCHER_H

#include <stdbool.h>

/* Whether a launcher offers this process a rank. */
bool launcher_offers_rank(void);

/* Whether the launcher names only a port at which to ask for the rank and the number of tasks, as
 * mpiexec.hydra -pmi-port does. Only MPICH and its relatives ask there. */
bool launcher_offers_port(void);

/* The tasks that the innermost launcher started, or 0 if none says. */
long launcher_tasks(void);

/* Fails if another process of the same task holds its rank. The claim lasts as long as this one. */
void launcher_claim_rank(void);

/* For a process that MPI has joined to no other. Fails if it is one of several tasks, since each
 * would run the whole job on the same files. */
void launcher_check_alone(void);

#endif
