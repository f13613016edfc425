/* How GridNSPT describes a run. Its directions 0, 1, 2, 3 are our t, x, y, z: it twists 1 and 2,
 * and its fermions are antiperiodic in 0. */
#ifndef NSPT_EXCHANGE_GRIDLOG_H
#define NSPT_EXCHANGE_GRIDLOG_H

#include "table/header.h"

/* As parse_extents, for T.X.Y.Z. Blanks or x, as in its logs and file names, may stand for the
 * dots.
 */
const char *parse_grid(const char *text, int extent[4]);

typedef struct {
    Header header;  /* the theory, order, tau and integrator; a seed too after a cold start */
    int64_t sweeps; /* from its start to its last checkpoint, or 0 if it saved none */
} GridLog;

/* Reads a log, to which every job of a run has appended. Fails if the jobs differ in a key, and on
 * boundary conditions that nspt does not have. The seed is a hash of the run's list of seeds. */
GridLog gridlog_read(const char *path);

#endif
