/* Monte Carlo tables: the plaquette w11 = <Re Tr U>/Nc and the scale r0/a, with their errors. */
#ifndef NSPT_OPE_MONTECARLO_H
#define NSPT_OPE_MONTECARLO_H

#include <stdbool.h>
#include <stddef.h>

#include "table/table.h"

typedef enum { QUANTITY_W11, QUANTITY_R0, QUANTITIES } Quantity;

typedef struct {
    double value, error;
} Datum;

/* Its column: "w11" or "r0". */
const char *quantity_name(Quantity quantity);

/* The name of the table's column of quark masses, which is "mass" if it has none. */
const char *mc_mass_name(const Table *mc);

/* Fails if a column gives this row another mass, or other flavours or colours, than the series has.
 * A series that names no mass is massless. */
void mc_require_theory(const Table *mc, size_t row, const Header *series);

/* The value is NaN if its cell is empty. Fails on a value or an error out of range. */
Datum mc_datum(const Table *mc, size_t row, Quantity quantity);

/* Equal, but for the last digits that a spreadsheet may disturb. */
bool same_beta(double a, double b);

#endif
