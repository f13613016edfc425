#include "theory/clock.h"

#include <math.h>

#include "cli/message.h"
#include "theory/keys.h"

/* For SU(3) these are nearly the first terms of (1 - P)^(-3/4), and P scales with p_0/beta. */
RealList clock_automatic(double nc, GaugeAction action)
{
    const double u = (nc * nc - 1) / 8 / gauge_action_c0(action);
    return (RealList){3, {1.5 * u, 3.5 * u * u, 10 * u * u * u}};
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
    double nc = 3;
    header_real(header, "nc", &nc);
    return fmin(1, fmax(0, header_clock(header).item[0] /
                               clock_automatic(nc, header_gauge_action(header)).item[0]));
}

double clock_delay(const Header *header)
{
    return 0.5 / (1 + clock_strength(header));
}
