/* The result of a study in one line, and three more on its precision, its limits, and its checks
 * and warnings. nspt-verdict(1) has the rules. */
#ifndef NSPT_REPORT_VERDICT_H
#define NSPT_REPORT_VERDICT_H

#include "report/causes.h"
#include "table/columns.h"

typedef struct {
    Strings lattices;    /* the names of all in the study */
    const char *symbol;  /* of a coefficient, before its order */
    bool wants_infinite; /* a fit in the volume was tried */
    const TableList *tables;
    Causes causes;
} Findings;

/* Fails unless the tables begin with a series, and have no more series than there are places. */
void verdict_print(const Findings *findings, FILE *stream);

#endif
