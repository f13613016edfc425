/* The start and end of a simulation tool.
 *
 *     launch_begin("nspt-name", argv);
 *     int64_t threads = 0;                    with THREADS_OPTION(&threads) among the options
 *     Operands files = options_parse(&command, argc, argv);
 *     launch_threads(threads);
 *     ...                                     only rank 0 opens and writes a table
 *     return launch_end(STATUS_OK);
 *
 * All but format_bytes are collective. */
#ifndef NSPT_MACHINE_LAUNCH_H
#define NSPT_MACHINE_LAUNCH_H

#include "machine/ranks.h"

enum { MAX_THREADS = 1024 };

// clang-format off
#define THREADS_OPTION(threads) \
    {"threads", "N", "threads in each rank (default OMP_NUM_THREADS, or its share of the cores)", \
     .integer = (threads), .min = 1, .max = MAX_THREADS}
// clang-format on

/* Call it first: it may start the program again, to set how OpenMP waits. */
void launch_begin(const char *name, char **argv);

/* Sets the number of threads, the default one for 0, and returns it. */
int launch_threads(int64_t threads);

/* Returns the status. */
int launch_end(int status);

/* Fails if the machine cannot give each rank this much, with "WHAT needs ...". */
void launch_check_memory(double bytes, const char *what);

enum { BYTES_SIZE = 32 };
/* "512 B" or "1.25 GB", in powers of 1000. Returns text. */
const char *format_bytes(char text[BYTES_SIZE], double bytes);

#endif
