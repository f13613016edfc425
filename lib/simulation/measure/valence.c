#include "measure/valence.h"

#include "langevin/describe.h"
#include "measure/flowed.h"
#include "theory/keys.h"

BetaSeries valence_mass(const Valence *valence, const Header *record, Header *header)
{
    const char *sea = header_get(record, "mass");
    BetaSeries mass = valence->mass;
    RealList list = {.count = 1};
    if (mass.count == 0 &&
        ((sea && parse_real_list(sea, &list)) || !beta_series_from_list(&mass, &list)))
        cli_fail("%s: 'mass = %.60s' is not a list of at most %d numbers; give --mass",
                 record->origin, sea, MAX_ORDER + 1);
    header_set_reals(header, "mass", mass.term, mass.count);
    if (sea && !header_values_agree("mass", sea, header_get(header, "mass")))
        header_set(header, "sea-mass", "%s", sea);
    return mass;
}

static Representation valence_representation(const Valence *valence, const Header *record,
                                             Header *header)
{
    const int sea = header_choice(record, "representation", REPRESENTATION_NAMES);
    if (sea < 0)
        cli_fail("%s: the representation must be one of " REPRESENTATION_NAMES, record->origin);
    const int own = valence->representation < 0 ? sea : valence->representation;
    if (own != sea)
        header_set_choice(header, "representation", REPRESENTATION_NAMES, own);
    if (own != sea && header_choice(record, "fermions", FERMION_NAMES) != FERMIONS_NONE)
        header_set_choice(header, "sea-representation", REPRESENTATION_NAMES, sea);
    return (Representation)own;
}

static BetaSeries valence_csw(const Valence *valence, const Header *record, Header *header)
{
    const char *sea = key_value(record, "csw");
    BetaSeries csw;
    RealList list;
    if (parse_real_list(sea, &list) || !csw_from_list(&csw, &list))
        cli_fail("%s: 'csw = %.60s' is not a list of at most %d numbers", record->origin, sea,
                 MAX_ORDER + 1);
    if (!valence->csw)
        return csw;
    csw = *valence->csw;
    header_remove(header, "csw");
    if (csw.count > 0)
        header_set_reals(header, "csw", csw.term, csw.count);
    if (!key_is(header, "csw", sea) &&
        header_choice(record, "fermions", FERMION_NAMES) != FERMIONS_NONE)
        header_set(header, "sea-csw", "%s", sea);
    return csw;
}

Quark valence_quark(const Valence *valence, const Header *record, Header *header)
{
    if (flow_time_of(record) > 0)
        cli_fail("%s: the field has been flowed, which changes the propagator and the critical "
                 "mass; use the field before the flow",
                 record->origin);
    return (Quark){FERMIONS_WILSON,
                   .representation = valence_representation(valence, record, header),
                   .csw = valence_csw(valence, record, header)};
}
