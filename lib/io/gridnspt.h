/* GridNSPT's .plaq files: one number a line, 2 order + 1 lines a sweep, the coefficients of
 * g^0 .. g^(2 order) in Re Tr U/Nc. So a sweep starts with 1, and p_n is minus its g^(2n+2) term.
 */
#ifndef NSPT_IO_GRIDNSPT_H
#define NSPT_IO_GRIDNSPT_H

#include <stddef.h>

/* p_0 .. p_(order-1) of each sweep, as a new array. Fails if the leading ones show another order,
 * and on anything but finite numbers. An unfinished last sweep is left out with a warning. */
double *gridnspt_read_plaquettes(const char *path, size_t order, size_t *sweeps);

#endif
