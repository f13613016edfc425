#include "theory/stout.h"

#include <math.h>
#include <strings.h>

#include "cli/value.h"

#define EXPECTED "RHO,STEPS with RHO from 0 to 0.25 and up to 8 steps, or none"

static bool read_stout(const char *text, Stout *stout)
{
    RealList list = {.count = 2};
    if (text && strcasecmp(text, "none") != 0 && (parse_real_list(text, &list) || list.count != 2))
        return false;
    const double rho = list.item[0], steps = list.item[1];
    if (rho < 0 || rho > 0.25 || steps < 0 || steps > MOST_STOUT_STEPS || steps != floor(steps))
        return false;
    *stout = rho > 0 && steps > 0 ? (Stout){rho, (int)steps} : (Stout){0};
    return true;
}

Stout stout_parse(const char *option, const char *text)
{
    Stout stout;
    if (!read_stout(text, &stout))
        cli_usage_error("--%s takes " EXPECTED ", not '%.60s'", option, text);
    return stout;
}

Stout header_stout(const Header *header, const char *key)
{
    Stout stout;
    if (!read_stout(header_get(header, key), &stout))
        cli_fail("%s: the header has '%s = %.60s'; it must be " EXPECTED, header_origin(header),
                 key, header_get(header, key));
    return stout;
}

void stout_record(Stout stout, Header *header, const char *key)
{
    if (stout.steps > 0)
        header_set_reals(header, key, (double[]){stout.rho, stout.steps}, 2);
    else
        header_remove(header, key);
}
