/* GridNSPT's .plaq files: one number a line, 2 order + 1 lines a sweep, the coefficients of
 * g^0 .. g^(2 order) in Re Tr U/Nc. So a sweep starts with 1, and p_n is minus its g^(2n+2) term.
 * It writes every sweep, and a run that raises the order goes on in a new file. */
#ifndef NSPT_EXCHANGE_GRIDNSPT_H
#define NSPT_EXCHANGE_GRIDNSPT_H

#include "table/columns.h"

typedef struct {
    int64_t order;      /* of every sweep, or 0 to find it from the leading ones */
    int64_t stride;     /* updates between two sweeps */
    int64_t start_step; /* updates before the first file */
    bool with_logs;     /* NAME.log describes NAME.plaq */
} GridReading;

/* The stages of one chain, from files of rising order (none is standard input), as history segments
 * with a start-step each. Their headers have the keys that are `given`, and else those of the logs.
 * Fails on a sweep of the wrong length, and on anything but finite numbers. An unfinished last
 * sweep is left out with a warning. */
TableList gridnspt_read(char *const *paths, size_t count, const GridReading *reading,
                        const Header *given);

#endif
