/* The tables and warnings of nspt-critmass(1), which describes their columns. */
#ifndef NSPT_CRITMASS_REPORT_H
#define NSPT_CRITMASS_REPORT_H

#include "critmass/budget.h"
#include "table/writer.h"

/* Warns of each way in which the extrapolations or the tuning may be off. */
void report_doubts(const CritmassPlan *plan, const CriticalMass *result);

/* gamma^(n)(p) and its fit, at p = 0 and every theta. */
void report_gamma(const CritmassPlan *plan, const CriticalMass *result,
                  const Destination *destination);

/* m_c^(n) with its errors. The header's next-mass is the --mass of the next runs. */
void report_mass(const CritmassPlan *plan, const CriticalMass *result,
                 const Destination *destination);

#endif
