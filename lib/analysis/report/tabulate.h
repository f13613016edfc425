/* The tables of a report: a title, a row of headings, then rows, with tabs between the cells.
 * nspt-report(1) says what each one reads. */
#ifndef NSPT_REPORT_TABULATE_H
#define NSPT_REPORT_TABULATE_H

#include "report/cells.h"

#define TABULATED_NAMES                                                                     \
    "coefficients|critical-mass|sums|rules|condensate|estimates|budget|normalisation|weak-" \
    "coupling|masses|scan|values|members"

/* The layout is a position in TABULATED_NAMES. Fails if the tables are not those that it reads. */
void tabulate(int layout, const Tabulated *in, FILE *out);

/* Fails if the table says that it is of another lattice. */
void require_lattice(const Table *table, const char *lattice);

#endif
