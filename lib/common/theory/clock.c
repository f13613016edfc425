#include "theory/clock.h"

#include <math.h>

#include "cli/message.h"
#include "theory/keys.h"

/* About p_0, over that of SU(3) with Wilson's action. The plaquette P scales with p_0/beta. */
static double plaquette_scale(double nc, GaugeAction action)
{
    return (nc * nc - 1) / 8 / gauge_action_c0(action);
}

static double header_scale(const Header *header)
{
    double nc = 3;
    header_real(header, "nc", &nc);
    return plaquette_scale(nc, header_gauge_action(header));
}

/* For SU(3) these are nearly the first terms of (1 - P)^(-3/4). */
static RealList automatic(double u)
{
    return (RealList){3, {1.5 * u, 3.5 * u * u, 10 * u * u * u}};
}

RealList clock_automatic(double nc, GaugeAction action)
{
    return automatic(plaquette_scale(nc, action));
}

RealList header_clock(const Header *header)
{
    RealList clock = {0};
    if (parse_real_list(key_value(header, "clock"), &clock))
        cli_fail("%s: the header has 'clock = %.60s'; make it the numbers that nspt-evolve took",
                 header->origin, key_value(header, "clock"));
    return clock;
}

double clock_strength(const Header *header)
{
    return fmin(1, fmax(0, header_clock(header).item[0] / automatic(header_scale(header)).item[0]));
}

double clock_pace(const Header *header)
{
    const RealList clock = header_clock(header);
    const double beta = 5.6 * header_scale(header);
    double s = 1;
    for (size_t k = 0; k < clock.count; k++)
        s += clock.item[k] / pow(beta, (double)k + 1);
    return s * s;
}

double clock_delay(const Header *header)
{
    return 0.5 / (1 + clock_strength(header));
}
