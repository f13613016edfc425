#include "ope/montecarlo.h"

#include <math.h>

const char *quantity_name(Quantity quantity)
{
    return quantity == QUANTITY_W11 ? "w11" : "r0";
}

Datum mc_datum(const Table *mc, size_t row, Quantity quantity)
{
    const char *name = quantity_name(quantity);
    const char *error_name = quantity == QUANTITY_W11 ? "w11_error" : "r0_error";
    Datum datum = {.value = table_column_with_gaps(mc, name)[row]};
    datum.error = table_column_with_gaps(mc, error_name)[row];
    if (isnan(datum.value))
        return datum;
    if (quantity == QUANTITY_W11 && (datum.value <= 0 || datum.value >= 1))
        table_fail(mc, row, "w11 is %g, but it must lie between 0 and 1; give <Re Tr U>/Nc",
                   datum.value);
    if (datum.value <= 0)
        table_fail(mc, row, "r0 is %g, but it must be positive; give r0/a", datum.value);
    if (isnan(datum.error) || datum.error < 0)
        table_fail(mc, row, "%s is empty or negative; give a standard deviation", error_name);
    return datum;
}

bool same_beta(double a, double b)
{
    return fabs(a - b) <= 1e-9 * fabs(a);
}
