/* The sums of one series at several couplings, and their tables; see nspt-resum(1). */
#ifndef NSPT_OPE_RESUM_H
#define NSPT_OPE_RESUM_H

#include "cli/value.h"
#include "ope/sums.h"
#include "theory/running.h"

typedef struct {
    Coefficients series;
    Theory theory;
    int dimension; /* of the renormalon; DIMENSION_UNKNOWN if it predicts nothing here */
    Rule rule;
    bool weak; /* the series is not expected to reach its minimal term */
    size_t samples;
    uint64_t seed;
} Resummation;

/* Learns the theory and the renormalon from the series. If they are `needed`, fails without them
 * and records the theory in the header of the series. */
void resum_learn(Resummation *job, bool needed);

/* The couplings of a table's column "beta", rising and each once: those up to the header's
 * "beta-max", or the `weak` ones above it. Without that key, all of them. Fails if there is none.
 */
void couplings_of_table(const char *path, bool weak, RealList *betas);
/* Those at which the plaquette's minimal term is predicted at n = 24, 26, ..., 32. The lattice
 * spacing at a given order is about the same in any theory, and these span the usual ones of SU(3).
 */
void couplings_of_theory(const Resummation *job, RealList *betas);

/* Writes the table of sums, and that of the bootstrap's samples if it has a path. Warns of each
 * weak sum. */
void resum_write(const Resummation *job, const RealList *betas, const Destination *to,
                 const Destination *samples_to);

#endif
