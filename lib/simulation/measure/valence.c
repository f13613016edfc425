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
    keys_keep_sea(header, record);
    return mass;
}

Quark valence_quark(const Valence *valence, const Record *record, Header *header)
{
    const Header *fields = &record->header;
    if (flow_time_of(fields) > 0)
        cli_fail("%s: the field has been flowed, which changes the propagator and the critical "
                 "mass; use the field before the flow",
                 fields->origin);
    const int sea = header_choice(fields, "representation", REPRESENTATION_NAMES);
    if (sea < 0)
        cli_fail("%s: the representation must be one of " REPRESENTATION_NAMES, fields->origin);
    Quark quark = {FERMIONS_WILSON,
                   (Representation)(valence->representation < 0 ? sea : valence->representation),
                   .stout = valence->stout ? stout_parse("stout", valence->stout)
                                           : header_stout(fields, "stout")};
    if ((int)quark.representation != sea)
        header_set_choice(header, "representation", REPRESENTATION_NAMES, quark.representation);
    keys_keep_sea(header, fields);

    const char *csw = valence->csw ? valence->csw : key_value(fields, "csw");
    const char *expected = parse_csw(csw, record->nc, record->order, &quark.csw);
    if (expected)
        cli_fail("%s: 'csw = %.60s' must be %s", fields->origin, csw, expected);
    if (valence->csw)
        header_remove(header, "csw");
    if (valence->csw && quark.csw.count > 0)
        header_set_reals(header, "csw", quark.csw.term, quark.csw.count);
    stout_record(quark.stout, header, "stout");
    keys_keep_sea(header, fields);
    return quark;
}
