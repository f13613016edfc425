#include "theory/powers.h"

#include <math.h>
#include <string.h>

static bool says(const Header *header, const char *key, const char *value)
{
    const char *text = header_get(header, key);
    return text && header_values_agree(key, text, value);
}

const char *integrator_of(const Header *header)
{
    static const char *const names[] = {"euler", "rk2", "lm"};
    const char *text = header_get(header, "integrator");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (!text || says(header, "integrator", names[i]))
            return names[i];
    cli_fail("%s: the header has 'integrator = %.60s'; make it euler, rk2 or lm", header->origin,
             text);
}

static const char *drift_of(const Header *header)
{
    const char *text = header_get(header, "drift");
    return text ? text : "plain";
}

void require_same_step(const Header *a, const Header *b)
{
    const bool same_integrator = strcmp(integrator_of(a), integrator_of(b)) == 0;
    if (same_integrator && header_values_agree("drift", drift_of(a), drift_of(b)))
        return;
    const char *(*name_of)(const Header *) = same_integrator ? drift_of : integrator_of;
    cli_fail("%s and %s come from different %s, %.60s and %.60s, whose errors in tau differ; treat "
             "them separately",
             a->origin, b->origin, same_integrator ? "drifts" : "integrators", name_of(a),
             name_of(b));
}

/* Why the step leaves a term linear in tau, or NULL if it leaves none. */
static const char *linear_cause(const Header *header)
{
    const char *integrator = integrator_of(header);
    if (strcmp(integrator, "euler") == 0)
        return "Euler's step";
    if (strcmp(integrator, "rk2") == 0 || says(header, "fermions", "none") ||
        says(header, "nf", "0") || says(header, "drift", "compensated"))
        return NULL;
    return "lm, unless the header has 'fermions = none' or 'drift = compensated',";
}

TauPowers tau_powers(const Header *header, size_t degree)
{
    const int lowest = linear_cause(header) ? 1 : 2;
    return (TauPowers){degree, {lowest, lowest + 1}};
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
