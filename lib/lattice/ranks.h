/* The processes of a run. Without a launcher, or in a build without MPI, there is one, and MPI is
 * never started. Call these outside parallel regions, on all ranks unless stated otherwise. */
#ifndef NSPT_LATTICE_RANKS_H
#define NSPT_LATTICE_RANKS_H

#include <stddef.h>

/* Starts MPI if a launcher started this process. */
void ranks_start(void);
void ranks_stop(void);

/* These two are local, and valid without ranks_start. */
int ranks_count(void);
int ranks_self(void);

/* Replaces each value by its sum over the ranks. */
void ranks_sum(double *values, size_t count);

/* Sends count items of the given size to one rank while receiving as many from another. Only the
 * ranks concerned call it. */
void ranks_shift(const void *send, int to, void *receive, int from, size_t count, size_t size);

#endif
