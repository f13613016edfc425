#include "theory/msbar.h"

#include <math.h>

#include "theory/gaugeaction.h"

Matching msbar_matching(const Header *header)
{
    static const char *const limit[MOST_MSBAR_LOOPS + 1] = {
        "the matching is known only for a sea of massless staggered, Wilson or clover quarks",
        "the second loop needs the critical mass, which with no clover term begins 0,-2.6057",
        "the couplings are matched at two loops"};
    Matching m = {.sea = UNKNOWN_THEORY};
    require_wilson_action(header, "the matching to MS-bar");
    theory_learn(&m.sea, header);
    if (m.sea.nc == NOT_GIVEN || m.sea.nf == NOT_GIVEN)
        cli_fail("%s: the MS-bar coupling depends on the theory; add '# nc = N', and '# fermions = "
                 "none' or the keys fermions, nf and mass",
                 header->origin);
    m.loops = m.sea.nf > 0 ? m.sea.sea_loops : MOST_MSBAR_LOOPS;
    m.limit = m.loops == 1 && !matching_has_two_loops(m.sea, header)
                  ? "the second loop is known only for unsmeared fundamental Wilson or clover "
                    "quarks in SU(3)"
                  : limit[m.loops];
    return m;
}

/* 1/alpha0 = 1/alpha + 4 pi l_1 + (4 pi)^2 l_2 alpha, inverted. */
void msbar_bare_coupling(const Matching *matching, double scale, double u[MOST_MSBAR_LOOPS + 1])
{
    double term[MOST_MSBAR_LOOPS];
    for (int k = 0; k < MOST_MSBAR_LOOPS; k++)
        term[k] = (k < matching->loops ? matching_coefficient(matching->sea, k) : 0) *
                      pow(4 * M_PI, k + 1) -
                  2 * log(scale) * beta_coefficient(matching->sea, k) / pow(4 * M_PI, k + 1);
    u[0] = 1;
    u[1] = -term[0];
    u[2] = term[0] * term[0] - term[1];
}

double msbar_flow_coefficient(const Matching *matching, int n)
{
    if (n == 0)
        return 1;
    const bool adjoint =
        matching->sea.nf > 0 && matching->sea.representation == REPRESENTATION_ADJOINT;
    if (matching->sea.nc != 3 || adjoint || n > matching->loops)
        return NAN;
    if (n == 1)
        return 1.0978 + 0.0075 * (double)matching->sea.nf;
    return matching->sea.nf == 0 ? -0.9846 : NAN;
}
