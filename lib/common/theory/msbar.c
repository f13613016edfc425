#include "theory/msbar.h"

#include <math.h>

#include "cli/value.h"
#include "theory/gaugeaction.h"
#include "theory/keys.h"

/* The critical mass of Wilson quarks in SU(3), at order 1/beta. A finite lattice moves it by some
 * per cent. */
static const double critical_mass = -2.6057, critical_tolerance = 0.05;

static void add_quarks(Matching *m, const Header *header)
{
    if (!key_is(header, "sea-csw", "0"))
        cli_fail("%s has a clover term, but the matching to MS-bar is known here only without one",
                 header->origin);
    RealList mass = {.count = 1};
    const char *text = key_value(header, "sea-mass");
    if (text && parse_real_list(text, &mass))
        cli_fail("%s: the mass must be a list of numbers; correct the header", header->origin);
    if (m->sea.nc != 3 || m->sea.representation == REPRESENTATION_ADJOINT ||
        !key_is(header, "fermions", "wilson") || mass.item[0] != 0) {
        m->loops = 0;
        m->limit = "of all seas, only that of massless fundamental Wilson quarks in SU(3) is known";
        return;
    }
    m->t[0] -= 0.0066960 * (double)m->sea.nf;
    m->t[1] -= 0.002600 * (double)m->sea.nf;
    if (mass.count < 2 || fabs(mass.item[1] / critical_mass - 1) > critical_tolerance) {
        m->loops = 1;
        m->limit = "the second loop needs the critical mass, which is 0,-2.6057 at this order";
    }
}

Matching msbar_matching(const Header *header)
{
    Matching m = {UNKNOWN_THEORY, MOST_MSBAR_LOOPS,
                  .limit = "the couplings are matched at two loops"};
    require_wilson_action(header, "the matching to MS-bar");
    theory_learn(&m.sea, header);
    if (m.sea.nc == NOT_GIVEN || m.sea.nf == NOT_GIVEN)
        cli_fail("%s: the MS-bar coupling depends on the theory; add '# nc = N', and '# fermions = "
                 "none' or the keys fermions, nf and mass",
                 header->origin);
    m.sea.representation = key_is(header, "sea-representation", "adjoint")
                               ? REPRESENTATION_ADJOINT
                               : REPRESENTATION_FUNDAMENTAL;
    const double nc = (double)m.sea.nc;
    m.t[0] = 0.16995599 * nc - 1 / (8 * nc);
    m.t[1] = 0.0079101185 * nc * nc - 0.018127763 + 3 / (128 * nc * nc);
    if (m.sea.nf > 0)
        add_quarks(&m, header);
    return m;
}

/* 1/alpha0 = 1/alpha + 4 pi l_1 + (4 pi)^2 l_2 alpha, inverted. */
void msbar_bare_coupling(const Matching *matching, double scale, double u[MOST_MSBAR_LOOPS + 1])
{
    double term[MOST_MSBAR_LOOPS];
    for (int k = 0; k < MOST_MSBAR_LOOPS; k++)
        term[k] = matching->t[k] * pow(4 * M_PI, k + 1) -
                  2 * log(scale) * beta_coefficient(matching->sea, k) / pow(4 * M_PI, k + 1);
    u[0] = 1;
    u[1] = -term[0];
    u[2] = term[0] * term[0] - term[1];
}

double msbar_flow_coefficient(const Matching *matching, int n)
{
    if (n == 0)
        return 1;
    if (matching->sea.nc != 3 || n > matching->loops)
        return NAN;
    if (n == 1)
        return 1.0978 + 0.0075 * (double)matching->sea.nf;
    return matching->sea.nf == 0 ? -0.9846 : NAN;
}
