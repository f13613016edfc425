#include "theory/running.h"

#include <inttypes.h>
#include <math.h>
#include <strings.h>

#include "theory/gaugeaction.h"

static void learn(int64_t *known, int64_t value, const char *key, const Header *header)
{
    if (*known != NOT_GIVEN && *known != value)
        cli_fail("%s has %s = %" PRId64 ", but an option or the other input has %s = %" PRId64
                 "; they must describe one theory",
                 header->origin, key, value, key, *known);
    *known = value;
}

void theory_learn(Theory *theory, const Header *header)
{
    int64_t nc = 2;
    int64_t nf = 0;
    theory->improved |= header_gauge_action(header).c1 != 0;
    if (header_integer(header, "nc", &nc))
        learn(&theory->nc, nc, "nc", header);
    const char *fermions = header_get(header, "fermions");
    if ((fermions && strcasecmp(fermions, "none") == 0) || header_integer(header, "nf", &nf))
        learn(&theory->nf, nf, "nf", header);
    const int representation = header_choice(header, "representation", REPRESENTATION_NAMES);
    if (nc < 2 || nf < 0 || representation < 0)
        cli_fail("%s: nc must be at least 2, nf at least 0, and the representation one "
                 "of " REPRESENTATION_NAMES "; correct the header",
                 header->origin);
    if (theory->nf == 0 || !(fermions || header_get(header, "representation")))
        return;
    if (theory->representation != NOT_GIVEN && theory->representation != representation)
        cli_fail("%s has another representation than an option or the other input; they must "
                 "describe one theory",
                 header->origin);
    theory->representation = representation;
}

void theory_record(Theory theory, const char *origin, Header *header)
{
    const char *missing = theory.nc == NOT_GIVEN ? "nc" : theory.nf == NOT_GIVEN ? "nf" : NULL;
    if (missing)
        cli_fail("%s: the beta function needs %s; add a line '# %s = N' or give --%s", origin,
                 missing, missing, missing);
    if (beta_coefficient(theory, 0) <= 0)
        cli_fail("%s: with nc = %" PRId64 " and nf = %" PRId64 " the theory is not asymptotically "
                 "free; nf must be below 11 nc/2, or 11/4 if adjoint",
                 origin, theory.nc, theory.nf);
    header_set(header, "nc", "%" PRId64, theory.nc);
    header_set(header, "nf", "%" PRId64, theory.nf);
    if (theory.nf > 0 && theory.representation == REPRESENTATION_ADJOINT)
        header_set(header, "representation", "adjoint");
}

int beta_terms_known(Theory theory)
{
    return theory.nf == 0 && !theory.improved ? MOST_BETA_TERMS : 2;
}

double beta_coefficient(Theory theory, int k)
{
    const bool adjoint = theory.representation == REPRESENTATION_ADJOINT;
    const double nc = (double)theory.nc, t_nf = (adjoint ? nc : 0.5) * (double)theory.nf;
    const double casimir = adjoint ? nc : (nc * nc - 1) / (2 * nc);
    switch (k) {
    case 0:
        return (11 * nc - 4 * t_nf) / 3;
    case 1:
        return 34 * nc * nc / 3 - (20 * nc / 3 + 4 * casimir) * t_nf;
    default:
        return k < beta_terms_known(theory) ? -366.2 * nc * nc * nc + 1433.8 * nc - 2143 / nc : NAN;
    }
}

double running_coefficient(Theory theory, int k)
{
    return 2 * beta_coefficient(theory, k) * pow((double)theory.nc / (8 * M_PI * M_PI), k + 1);
}

double inverse_wilson_coefficient(Theory theory, double beta)
{
    return 1 + running_coefficient(theory, 1) / running_coefficient(theory, 0) / beta;
}

double renormalon_limit(Theory theory, int dimension)
{
    return running_coefficient(theory, 0) / dimension;
}

double renormalon_ratio(Theory theory, int dimension, int n)
{
    const double b = running_coefficient(theory, 1) / pow(running_coefficient(theory, 0), 2);
    return renormalon_limit(theory, dimension) * (1 + dimension * b / n);
}
