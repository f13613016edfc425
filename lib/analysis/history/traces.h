/* Histories thinned for drawing; nspt-average(1) describes the columns. */
#ifndef NSPT_HISTORY_TRACES_H
#define NSPT_HISTORY_TRACES_H

#include "history/assess.h"
#include "table/writer.h"

/* Writes about 400 rows for each chain and each of the orders. Fails if no history has one. */
void traces_write(const Histories *histories, const IntegerList *skip, const IntegerList *orders,
                  const Destination *to);

#endif
