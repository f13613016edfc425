#include "theory/observable.h"

#include <math.h>
#include <strings.h>

#include "cli/value.h"
#include "theory/theory.h"

Coupling observable_coupling(const Header *header)
{
    const int coupling = header_choice(header, "coupling", COUPLING_NAMES);
    if (coupling < 0)
        cli_fail("%s: the coupling is '%.60s'; it must be one of " COUPLING_NAMES, header->origin,
                 header_get(header, "coupling"));
    return (Coupling)coupling;
}

int observable_first_power(const Header *header)
{
    int64_t power = strcasecmp(observable_name(header), "critical-mass") != 0;
    header_integer(header, "first-power", &power);
    if (power < -MAX_ORDER || power > MAX_ORDER)
        cli_fail("%s: first-power must lie within %d of 0; correct it", header->origin, MAX_ORDER);
    return (int)power;
}

double coupling_scale(Coupling coupling, double nc)
{
    return coupling == COUPLING_BETA ? 1 : coupling == COUPLING_G2 ? 2 * nc : nc / (2 * M_PI);
}

void observable_require_standard(const Header *header)
{
    if (observable_coupling(header) != COUPLING_BETA)
        cli_fail("%s: the series is not in 1/beta; use nspt-series --coupling beta convert",
                 header->origin);
    if (header_get(header, "first-power") && observable_first_power(header) != 1)
        cli_fail("%s: row n must multiply beta^-(n+1), but the header has first-power = %d",
                 header->origin, observable_first_power(header));
}

void observable_keep_common(Header *header, const Header *other)
{
    for (size_t i = header->count; i-- > 0;) {
        const HeaderEntry entry = header->entry[i];
        const char *value = header_get(other, entry.key);
        if (!value || !header_values_agree(entry.key, entry.value, value))
            header_remove(header, entry.key);
    }
}

const char *observable_name(const Header *header)
{
    const char *name = header_get(header, "observable");
    return name ? name : "plaquette";
}

int observable_dimension(const Header *header)
{
    const char *name = observable_name(header), *flow_time = header_get(header, "flow-time");
    if (flow_time && !header_values_agree("flow-time", flow_time, "0"))
        return DIMENSION_UNKNOWN;
    if (strcasecmp(name, "self-energy") == 0)
        return DIMENSION_SELF_ENERGY;
    return strcasecmp(name, "plaquette") == 0 ? DIMENSION_PLAQUETTE : DIMENSION_UNKNOWN;
}
