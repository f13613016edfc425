/* The processes of a run. With one task, or in a build without MPI, there is one, and MPI is never
 * started. Call these outside parallel regions, on all ranks unless stated otherwise. */
#ifndef NSPT_MACHINE_RANKS_H
#define NSPT_MACHINE_RANKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts MPI if a launcher started several tasks. From then on only rank 0 prints warnings, and
 * cli_fail on any set of ranks ends them all with one message. */
void ranks_start(void);
void ranks_stop(void);

/* These two are local, and valid without ranks_start. */
int ranks_count(void);
int ranks_self(void);

/* Replaces each value by its sum over the ranks, or over those that share this rank's memory. */
void ranks_sum(double *values, size_t count);
void ranks_sum_on_node(double *values, size_t count);

/* The sum over the ranks modulo 2^64. No rank returns before all have called it. */
uint64_t ranks_sum_words(uint64_t value);

/* Copies rank 0's bytes, fewer than 2^31, to the others. */
void ranks_broadcast(void *data, size_t bytes);

/* Copies fewer than 2^31 bytes from one rank to the same buffer of another, or of itself. Only
 * those two call it. */
void ranks_pass(void *data, size_t bytes, int from, int to);

#endif
