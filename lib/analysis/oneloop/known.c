#include "oneloop/known.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "oneloop/loops.h"
#include "oneloop/request.h"
#include "theory/keys.h"
#include "theory/observable.h"
#include "theory/running.h"

void known_parse(const char *text, double known[KNOWN_ORDERS])
{
    for (size_t n = 0; n < KNOWN_ORDERS; n++)
        known[n] = NAN;
    char *copy = text ? xstrdup(text) : NULL, *rest = copy;
    while (rest) {
        char *value = strsep(&rest, ",");
        const char *order = strsep(&value, "=");
        int64_t n = 0;
        double number = INFINITY;
        if (parse_integer(order, &n) || n < 0 || n >= KNOWN_ORDERS || !isnan(known[n]) ||
            (value && parse_real(value, &number)))
            cli_usage_error("--fix is '%.60s'; give orders, or ORDER=VALUE pairs such as "
                            "0=2,1=1.1032139, each order once",
                            text);
        known[n] = number;
    }
    free(copy);
}

static const char *required_key(const Header *header, const char *key)
{
    const char *value = header_get(header, key);
    if (!value)
        cli_fail("%s: an analytic coefficient needs the theory, but the header has no %s; add it, "
                 "or give the value",
                 header->origin ? header->origin : "the series", key);
    return value;
}

/* With the header's twist unless `infinite`, and with no lattice or sea yet. */
static Request request_on(const Header *header, int nc, bool infinite)
{
    Request r = {.box = {.nc = nc,
                         .twist = infinite ? TWIST_XYZ : header_twist(header),
                         .action = header_gauge_action(header)},
                 .mass.count = 1,
                 .stout = header_stout(header, "stout"),
                 .loop_stout = header_stout(header, "loop-stout"),
                 .given.fermions = true};
    r.representation = key_is(header, "representation", "adjoint");
    if (parse_real_list(key_value(header, "csw"), &r.csw))
        cli_fail("%s: csw must be a list of numbers; correct the header", header->origin);
    return r;
}

/* The fermions' share of p_1. */
static double sea_share(const Header *header, Theory theory)
{
    Request r = request_on(header, (int)theory.nc, false);
    required_key(header, "lattice");
    header_extents(header, "lattice", r.box.extent);
    if (header_get(header, "sea-stout"))
        r.stout = header_stout(header, "sea-stout");
    r.nf = theory.nf;
    const char *mass = header_get(header, "mass");
    if (parse_choice(required_key(header, "fermions"), FERMION_NAMES, &r.fermions) ||
        (mass && parse_real_list(mass, &r.mass)))
        cli_fail("%s: the fermions must be one of " FERMION_NAMES ", and their mass a list of "
                 "numbers; correct the header",
                 header->origin);
    request_complete(&r, "p1-fermion");
    return request_value(&r, 0);
}

static bool is_static(const Header *header)
{
    return observable_dimension(header) == DIMENSION_SELF_ENERGY;
}

static bool is_line(const Header *header)
{
    return is_static(header) ||
           (key_is(header, "observable", "polyakov") && key_is(header, "flow-time", "0") &&
            (key_is(header, "prefix", "f") || key_is(header, "prefix", "a")));
}

/* The name that nspt-oneloop has for the header's observable, or NULL. */
static const char *quantity_of(const Header *header)
{
    const char *member = key_value(header, "prefix");
    const int dimension = observable_dimension(header);
    int place = 0;
    if (key_is(header, "observable", "bilinears") && key_is(header, "flow-time", "0"))
        return parse_choice(member, "p|zv|za|zps", &place) ? NULL
               : place == 0                                ? "critical-mass"
                                                           : member;
    return dimension == DIMENSION_CRITICAL_MASS ? "critical-mass"
           : is_line(header)                    ? "polyakov"
           : dimension == DIMENSION_PLAQUETTE   ? "p0"
                                                : NULL;
}

int known_power(const Header *header)
{
    if (!quantity_of(header) || observable_dimension(header) == DIMENSION_PLAQUETTE)
        return 0;
    return !is_line(header)    ? DIMENSION_CRITICAL_MASS
           : is_static(header) ? DIMENSION_SELF_ENERGY
                               : 0;
}

/* A Polyakov loop is proportional to Lt, so with one time slice it is the self-energy. */
static double value_on(Request r, const Header *header, const int extent[4])
{
    for (int mu = 0; mu < 4; mu++)
        r.box.extent[mu] = mu == 3 && is_static(header) ? 1 : extent[mu];
    request_complete(&r, quantity_of(header));
    return request_value(&r, 0);
}

/* In infinite volume one loop is proportional to a Casimir. So three lattices of SU(2) serve for
 * all groups, with weights that cancel the terms in 1/L^d and 1/L^(d+2). */
double known_one_loop(const Header *header, const int *extent)
{
    static const int size[] = {12, 16, 24};
    Theory theory = UNKNOWN_THEORY;
    required_key(header, "nc");
    theory_learn(&theory, header);
    if (theory.nc > MOST_COLOURS)
        cli_fail("%s: the one-loop sums take %d colours at most", header_origin(header),
                 MOST_COLOURS);
    const int nc = (int)theory.nc;
    Request r = request_on(header, extent ? nc : 2, !extent);
    if (is_line(header))
        r.representation = key_is(header, "prefix", "a");
    if (extent)
        return value_on(r, header, extent);
    const double casimir = r.representation && known_power(header) ? 2.0 * nc * nc : nc * nc - 1.0;
    r.representation = REPRESENTATION_FUNDAMENTAL;
    double sum = 0, norm = 0;
    for (size_t i = 0; i < 3; i++) {
        double weight = is_static(header) ? 1.0 / size[i] : 1;
        for (size_t j = 0; j < 3; j++)
            weight /= i == j ? 1 : 1 - pow((double)size[j] / size[i], 2);
        sum += weight * value_on(r, header, (int[]){size[i], size[i], size[i], size[i]});
        norm += weight;
    }
    return sum / norm * casimir / 3;
}

static double one_loop(const Header *header, bool infinite)
{
    int extent[4];
    if (!infinite && required_key(header, "lattice"))
        header_extents(header, "lattice", extent);
    return known_one_loop(header, infinite ? NULL : extent);
}

static bool is_thin_wilson(const Header *header)
{
    return header_gauge_action(header).c1 == 0 && header_stout(header, "loop-stout").steps == 0;
}

int known_highest(const Header *header, bool infinite)
{
    if (observable_dimension(header) != DIMENSION_PLAQUETTE)
        return quantity_of(header) ? !is_line(header) : -1;
    if (!is_thin_wilson(header) || !key_is(header, "csw", "0"))
        return 0;
    return !infinite ? 1 : key_is(header, "nf", "0") ? 2 : 0;
}

double known_value(int n, const Header *header, bool infinite)
{
    Theory theory = UNKNOWN_THEORY;
    required_key(header, "nc");
    theory_learn(&theory, header);
    if (theory.nf == NOT_GIVEN && n > 0)
        required_key(header, header_get(header, "fermions") ? "nf" : "fermions");
    const int nc = (int)theory.nc, highest = known_highest(header, infinite);
    const bool plaquette = observable_dimension(header) == DIMENSION_PLAQUETTE;
    if (!plaquette && n == highest && (!infinite || known_power(header)) && nc <= MOST_COLOURS &&
        observable_coupling(header) == COUPLING_BETA && !header_get(header, "members"))
        return one_loop(header, infinite);
    if (plaquette)
        observable_require_standard(header);
    if (plaquette && n > 0)
        require_wilson_action(header, "the plaquette beyond p_0");
    if (plaquette && n > 0 && !key_is(header, "csw", "0"))
        cli_fail(
            "%s has a clover term, but the plaquette beyond p_0 is known here only without one",
            header_origin(header));
    if (n > highest || nc > MOST_COLOURS || !plaquette)
        cli_fail("order %d of this series has no analytic value here; give one, as --fix %d=VALUE",
                 n, n);
    if (n == 0)
        return is_thin_wilson(header) ? (nc * nc - 1) / 4.0 : one_loop(header, infinite);
    if (n == 2)
        return oneloop_p2_gluon(nc);
    const double p1 = oneloop_p1_gluon(nc) + (theory.nf > 0 ? sea_share(header, theory) : 0);
    if (!isfinite(p1))
        cli_fail("%s: the sum for p_1 meets a pole at this mass", header->origin);
    return p1;
}

void known_complete(double known[KNOWN_ORDERS], const Header *header, bool infinite)
{
    for (int n = 0; n < KNOWN_ORDERS; n++)
        if (isinf(known[n]))
            known[n] = known_value(n, header, infinite);
}
