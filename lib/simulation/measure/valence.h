/* The Wilson fermion that is measured on the fields of a record, which need not be their sea.
 *
 * What the measurement does not give is taken from the record. Each parameter goes into the header
 * of the history, where one of the sea that differs is kept as the key sea-<name>. */
#ifndef NSPT_MEASURE_VALENCE_H
#define NSPT_MEASURE_VALENCE_H

#include "archive/record.h"
#include "fermion/dirac.h"

typedef struct {
    BetaSeries mass;         /* with no terms, each record's own mass, or else 0 */
    const char *csw, *stout; /* as options, or NULL for those of each record */
    int representation;      /* or -1 for that of each record */
} Valence;

/* The quark, as yet with no mass. Fails if the field has been flowed. */
Quark valence_quark(const Valence *valence, const Record *record, Header *header);
BetaSeries valence_mass(const Valence *valence, const Header *record, Header *header);

#endif
