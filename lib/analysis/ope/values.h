/* The table of values of any series at given couplings; see nspt-resum(1). */
#ifndef NSPT_OPE_VALUES_H
#define NSPT_OPE_VALUES_H

#include "cli/value.h"
#include "table/writer.h"

typedef struct {
    const char *plaquette, *mc; /* the files for the boosted coupling, or NULL */
    int64_t order;              /* higher powers of 1/beta are left out, unless it is 0 */
} Evaluation;

/* Reads the series, which may be joint, and writes a row for each member and beta. Warns where
 * there is no value, or a pole in the way. */
void values_write(const char *path, const Evaluation *how, const RealList *betas,
                  const Destination *to);

#endif
