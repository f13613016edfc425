/* The tables of nspt-condensate(1), which describes their columns. */
#ifndef NSPT_OPE_CONDENSATEREPORT_H
#define NSPT_OPE_CONDENSATEREPORT_H

#include "ope/scaling.h"
#include "table/writer.h"

void condensate_write_points(const Destination *to, const Header *header,
                             const Condensate *condensate);
/* These two take one estimate for each estimator. */
void condensate_write_summary(const Destination *to, const Header *header,
                              const CondensateEstimate *estimates);
void condensate_write_curves(const Destination *to, const Header *header,
                             const Condensate *condensate, const CondensateEstimate *estimates);
/* Each sum, with its tail, beside the one that a known condensate implies. */
void condensate_write_comparison(const Destination *to, const Header *header,
                                 const Condensate *condensate, Datum known);

#endif
