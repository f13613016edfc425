#include "ope/montecarlo.h"

#include <math.h>
#include <stdlib.h>

#include "theory/keys.h"

const char *quantity_name(Quantity quantity)
{
    return quantity == QUANTITY_W11 ? "w11" : "r0";
}

/* The first of these names that the table has, or else the very first. */
static const char *name_among(const Table *mc, const char *const *names)
{
    for (const char *const *name = names; *name; name++)
        if (table_find(mc, *name) >= 0)
            return *name;
    return names[0];
}

const char *mc_mass_name(const Table *mc)
{
    return name_among(mc, (const char *[]){"mass", "am", "m", "am_q", "m_q", "amq", "mq", NULL});
}

void mc_require_theory(const Table *mc, size_t row, const Header *series)
{
    static const char *const keys[] = {"mass", "nf", "nc"};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
        const char *column = k == 0 ? mc_mass_name(mc) : keys[k],
                   *text = key_value(series, keys[k]);
        if (table_find(mc, column) < 0 || (k == 0 ? key_is(series, "nf", "0") : !text))
            continue;
        const double ours = text ? strtod(text, NULL) : 0,
                     theirs = table_column_with_gaps(mc, column)[row];
        if (fabs(ours - theirs) > 1e-9 * fabs(ours))
            table_fail(
                mc, row, "these data have %s = %g, and the series has %g; %s", column, theirs, ours,
                k == 0 ? "take them to zero mass with nspt-chiral" : "give data of its theory");
    }
}

Datum mc_datum(const Table *mc, size_t row, Quantity quantity)
{
    static const char *const names[QUANTITIES][2][8] = {
        {{"w11", "plaquette", "plaq"},
         {"w11_error", "plaquette_error", "plaq_error", "w11_err", "plaquette_err", "plaq_err"}},
        {{"r0"}, {"r0_error", "r0_err", "r0/a_err"}}};
    const char *error_name = name_among(mc, names[quantity][1]);
    Datum datum = {.value = table_column_with_gaps(mc, name_among(mc, names[quantity][0]))[row]};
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
