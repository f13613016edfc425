#include "ope/montecarlo.h"

#include <math.h>

const char *quantity_name(Quantity quantity)
{
    return quantity == QUANTITY_W11 ? "w11" : "r0";
}

Measurement mc_measurement(const Table *mc, size_t row, Quantity quantity)
{
    const char *name = quantity_name(quantity);
    const char *error_name = quantity == QUANTITY_W11 ? "w11_error" : "r0_error";
    Measurement measurement = {.value = table_column_with_gaps(mc, name)[row]};
    measurement.error = table_column_with_gaps(mc, error_name)[row];
    if (isnan(measurement.value))
        return measurement;
    if (quantity == QUANTITY_W11 && (measurement.value <= 0 || measurement.value >= 1))
        table_fail(mc, row, "w11 is %g, but it must lie between 0 and 1; give <Re Tr U>/Nc",
                   measurement.value);
    if (measurement.value <= 0)
        table_fail(mc, row, "r0 is %g, but it must be positive; give r0/a", measurement.value);
    if (isnan(measurement.error) || measurement.error < 0)
        table_fail(mc, row, "%s is empty or negative; give a standard deviation", error_name);
    return measurement;
}

bool same_beta(double a, double b)
{
    return fabs(a - b) <= 1e-9 * fabs(a);
}
