#include "theory/powers.h"

#include <math.h>
#include <string.h>

#include "theory/keys.h"

const char *integrator_of(const Header *header)
{
    static const char *const names[] = {"euler", "rk2", "lm"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (key_is(header, "integrator", names[i]))
            return names[i];
    cli_fail("%s: the header has 'integrator = %.60s'; make it euler, rk2 or lm", header->origin,
             key_value(header, "integrator"));
}

static bool names_fermions(const Header *header)
{
    return header_get(header, "fermions") || header_get(header, "nf");
}

/* Why the step leaves a term linear in tau, or NULL if it leaves none. */
static const char *linear_cause(const Header *header)
{
    const char *integrator = integrator_of(header);
    if (strcmp(integrator, "euler") == 0)
        return "Euler's step";
    if (key_is(header, "fermions", "none") || key_is(header, "nf", "0"))
        return NULL;
    if (strcmp(integrator, "rk2") == 0)
        return names_fermions(header) ? "the noise of the fermions, which rk2 does not cancel,"
                                      : NULL;
    if (!key_is(header, "sea-csw", "0"))
        return "the drift of a clover term";
    if (!key_is(header, "sea-stout", "none"))
        return "the drift of a smeared sea";
    if (key_is(header, "drift", "compensated"))
        return NULL;
    return "lm, unless the header has 'fermions = none' or 'drift = compensated',";
}

TauPowers tau_powers(const Header *header, size_t degree)
{
    const int lowest = linear_cause(header) ? 1 : 2;
    if (degree > 0 && key_is(header, "integrator", "rk2") && !names_fermions(header))
        cli_warn(TAG("missing-power"),
                 "%s: the fit starts at tau^2, which is right for rk2 only without sea fermions; "
                 "add '# fermions = ...' to the header",
                 header->origin);
    return (TauPowers){degree, {lowest, lowest + 1}};
}

int tau_next_power(const TauPowers *powers, const Header *header)
{
    const int last = powers->power[powers->count - 1];
    return last + 1 +
           (last % 2 == 0 && key_is(header, "integrator", "lm") && !linear_cause(header));
}

void tau_powers_check(const TauPowers *powers, const Header *header)
{
    const char *cause = linear_cause(header);
    const int lowest = cause ? 1 : 2;
    if (powers->power[0] > lowest)
        cli_fail("%s: %s leaves a term in tau^%d, which would bias a fit without it; add %d to "
                 "--powers",
                 header->origin, cause ? cause : "the step", lowest, lowest);
    for (size_t j = 0; j < powers->count; j++)
        if (powers->power[j] == lowest)
            return;
    cli_warn(TAG("missing-power"),
             "%s: the bias of this step starts at tau^%d, which the fit lacks; add %d to --powers",
             header->origin, lowest, lowest);
}

void tau_powers_record(const TauPowers *powers, Header *header)
{
    double list[MOST_TERMS - 1] = {0};
    for (size_t j = 0; j < powers->count; j++)
        list[j] = powers->power[j];
    header_set_reals(header, "powers", list, powers->count);
}

double tau_basis(const TauPowers *powers, size_t j, double tau)
{
    return j == 0 ? 1 : pow(tau, powers->power[j - 1]);
}
