#include "report/prose.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "theory/keys.h"
#include "theory/name.h"

/* A clause applies if the key has this value, or with none, if the header has the key. Its %s
 * stands for the key's value. */
typedef struct {
    const char *key, *value, *text;
} Clause;

static char *compose(const Header *header, const char *opening, const Clause *clause)
{
    char *text = xstrdup(opening);
    for (; clause->key; clause++) {
        if (clause->value ? !key_is(header, clause->key, clause->value)
                          : !header_get(header, clause->key))
            continue;
        char *own = xprintf(clause->text, key_value(header, clause->key)),
             *longer = xprintf("%s%s", text, own);
        free(own);
        free(text);
        text = longer;
    }
    return text;
}

char *prose_of_theory(const Header *series)
{
    static const Clause clauses[] = {
        {"gauge-action", "wilson", ", with Wilson's gauge action"},
        {"csw", NULL, ", c_s_w = %s in powers of 1/β"},
        {"stout", NULL, ", stout links for the quarks with the weight and steps %s"},
        {"loop-stout", NULL, ", stout links in the loops with the weight and steps %s"},
        {"mass", "0", " and massless quarks"},
        {"twist", NULL, ", on lattices that are twisted in %s"},
        {"observable", "plaquette",
         ". The plaquette 1 − Re Tr U/N is expanded as the sum of p_n/β^n^+^1, with β = 2N/g_0^2"},
        {"observable", "critical-mass",
         ". The bare mass at which a Wilson quark is massless is expanded in powers of 1/β = "
         "g_0^2/2N"},
        {"observable", "self-energy",
         ". The self-energy of a static quark is expanded in the coupling"},
        {"observable", "creutz",
         ". The Creutz ratios of Wilson loops are expanded in the coupling"},
        {"observable", "flow-coupling",
         ". The coupling of the Wilson flow is expanded in another coupling"},
        {0}};
    char *name = theory_name(series),
         *opening = xprintf("The theory is %s", *name ? name : "a gauge theory");
    char *text = compose(series, opening, clauses), *whole = xprintf("%s.", text);
    free(text);
    free(opening);
    free(name);
    return whole;
}

char *prose_of_method(const Header *series)
{
    static const Clause clauses[] = {
        {"source", NULL, " The coefficients are those of %s."},
        {"lattice", NULL, " The last lattice has %s sites."},
        {"integrator", NULL, " Its integrator is %s."},
        {"clock", NULL, " The step depends on the coupling, which calms the high orders."},
        {"sea-every", NULL, " The quarks' force is taken once in %s steps."},
        {"taus", NULL, " The runs have the time steps τ = %s"},
        {"parent-taus", NULL, ", of which the shorter follow the noise of the longest"},
        {"times", NULL, ", and keep Langevin times of %s after thermalising"},
        {"powers", NULL,
         ". They are taken to τ = 0 by a fit with τ to the power %s. Errors allow for the "
         "autocorrelation of the runs and the correlation of the orders."},
        {0}};
    return compose(
        series,
        "Numerical stochastic perturbation theory solves the Langevin equation order by order in "
        "the "
        "coupling, so the time average of each order is a coefficient of perturbation theory.",
        clauses);
}

char *prose_of_sources(const Header *series)
{
    static const Clause clauses[] = {
        {"integrator", "lm",
         " For the integrator, B. Leimkuhler and C. Matthews, arXiv:1203.5428."},
        {0}};
    return compose(
        series,
        "For the method, L. Del Debbio, F. Di Renzo and G. Filaci, arXiv:1807.09518. For any data "
        "that the input names, the source in the head of their file.",
        clauses);
}
