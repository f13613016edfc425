#include "ope/running.h"

#include <inttypes.h>
#include <math.h>
#include <strings.h>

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
    if (header_integer(header, "nc", &nc))
        learn(&theory->nc, nc, "nc", header);
    const char *fermions = header_get(header, "fermions");
    if ((fermions && strcasecmp(fermions, "none") == 0) || header_integer(header, "nf", &nf))
        learn(&theory->nf, nf, "nf", header);
    if (nc < 2 || nf < 0)
        cli_fail("%s: nc must be at least 2 and nf at least 0; correct the header", header->origin);
}

void theory_record(Theory theory, const char *origin, Header *header)
{
    const char *missing = theory.nc == NOT_GIVEN ? "nc" : theory.nf == NOT_GIVEN ? "nf" : NULL;
    if (missing)
        cli_fail("%s: the beta function needs %s; add a line '# %s = N' or give --%s", origin,
                 missing, missing, missing);
    if (beta0(theory) <= 0)
        cli_fail("%s: with nc = %" PRId64 " and nf = %" PRId64 " the theory is not asymptotically "
                 "free; nf must be below 11 nc/2",
                 origin, theory.nc, theory.nf);
    header_set(header, "nc", "%" PRId64, theory.nc);
    header_set(header, "nf", "%" PRId64, theory.nf);
}

double beta0(Theory theory)
{
    return (11.0 * (double)theory.nc - 2.0 * (double)theory.nf) / 3;
}

double beta1(Theory theory)
{
    double nc = (double)theory.nc;
    return 34 * nc * nc / 3 - (double)theory.nf * (13 * nc / 3 - 1 / nc);
}

double inverse_wilson_coefficient(Theory theory, double beta)
{
    return 1 + (double)theory.nc / (8 * M_PI * M_PI) * beta1(theory) / beta0(theory) / beta;
}

double renormalon_limit(Theory theory)
{
    return (double)theory.nc * beta0(theory) / (16 * M_PI * M_PI);
}

double renormalon_ratio(Theory theory, int n)
{
    return renormalon_limit(theory) * (1 + 2 * beta1(theory) / (beta0(theory) * beta0(theory) * n));
}
