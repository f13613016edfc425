/* The result of a study in one line, and three more on its precision, its limits, and its checks
 * and doubts. nspt-report(1) has the rules. */
#ifndef NSPT_REPORT_VERDICT_H
#define NSPT_REPORT_VERDICT_H

#include "report/tabulate.h"

/* A table with no rows stands for a fit in the volume that failed. Fails unless the others begin
 * with a series, and have no more series than there are places. */
void verdict_print(const Tabulated *in, FILE *stream);

#endif
