#include "theory/observable.h"

#include <math.h>
#include <string.h>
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
    int64_t power = 0;
    if (!header_integer(header, "first-power", &power))
        parse_integer(key_value(header, "first-power"), &power);
    if (power < -MAX_ORDER || power > MAX_ORDER)
        cli_fail("%s: first-power must lie within %d of 0; correct it", header->origin, MAX_ORDER);
    return (int)power;
}

double coupling_scale(Coupling coupling, double nc)
{
    return coupling == COUPLING_BETA ? 1 : coupling == COUPLING_G2 ? 2 * nc : nc / (2 * M_PI);
}

void observable_require_beta(const Header *header)
{
    if (observable_coupling(header) != COUPLING_BETA)
        cli_fail("%s: the series is not in 1/beta; use nspt-series --coupling beta convert",
                 header->origin);
}

void observable_require_standard(const Header *header)
{
    observable_require_beta(header);
    if (observable_first_power(header) != 1)
        cli_fail("%s: row n must multiply beta^-(n+1), but this series has first-power = %d",
                 header->origin, observable_first_power(header));
}

const char *observable_name(const Header *header)
{
    return key_value(header, "observable");
}

const char *const bilinear_members[BILINEAR_MEMBERS] = {"p", "zv", "za", "zps"};

int observable_member(const Header *header, const char *name)
{
    const char *list = header_get(header, "members");
    if (!list)
        return key_is(header, "prefix", name) ? 0 : -1;
    for (int place = 0; *list; place++) {
        const size_t length = strcspn(list, ",");
        if (length == strlen(name) && strncmp(list, name, length) == 0)
            return place;
        list += length + (list[length] == ',');
    }
    return -1;
}

void observable_narrow(Header *header)
{
    if (key_is(header, "observable", "bilinears") && !header_get(header, "members") &&
        key_is(header, "prefix", "p"))
        header_set(header, "observable", "critical-mass");
}

int observable_dimension(const Header *header)
{
    const char *name = observable_name(header);
    if (!key_is(header, "flow-time", "0"))
        return DIMENSION_UNKNOWN;
    if (strcasecmp(name, "self-energy") == 0)
        return DIMENSION_SELF_ENERGY;
    if (strcasecmp(name, "critical-mass") == 0)
        return DIMENSION_CRITICAL_MASS;
    return strcasecmp(name, "plaquette") == 0 ? DIMENSION_PLAQUETTE : DIMENSION_UNKNOWN;
}

bool is_thin_plaquette(const Header *header)
{
    return observable_dimension(header) == DIMENSION_PLAQUETTE &&
           key_is(header, "loop-stout", "none");
}
