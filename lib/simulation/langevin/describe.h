/* Settings as the keys of a history or field record, and the rules that they must obey. */
#ifndef NSPT_LANGEVIN_DESCRIBE_H
#define NSPT_LANGEVIN_DESCRIBE_H

#include "cli/value.h"
#include "langevin/settings.h"
#include "table/header.h"

/* In the order of the enumerations. */
#define DRIFT_NAMES "plain|compensated"
#define PRODUCT_NAMES "auto|direct|spectral"

/* A history header with all that a resumed run must agree on: every setting but the products
 * and the stay, which change only the round-off, and what is measured. */
Header settings_header(const Settings *settings);

/* False if the list is longer than a BetaSeries. */
bool beta_series_from_list(BetaSeries *series, const RealList *list);

/* c_sw less its last zeros, from a list, or to `order` terms from a ratio of theory/ratio.h. The
 * first returns NULL or what it expected. The second ends with a usage error, and takes NULL for 0.
 */
const char *parse_csw(const char *text, int nc, int order, BetaSeries *csw);
BetaSeries csw_from_option(const char *text, int nc, int order);

/* The clock of "A1,A2,..." or "auto", for SU(nc) with this action. Anything else is a usage error.
 */
Factor clock_from_text(const char *text, int nc, GaugeAction action);

/* Ends with a usage error unless a chain with these settings is possible and stable. */
void settings_check(const Settings *settings);

/* The last n for which runs of some thousand Langevin times give p_n to 10 %, by the rule of
 * nspt-method(7). It is known for SU(3) with Wilson's gauge action, and is else infinite. */
double settings_reach(const Settings *settings);

/* The gauge_action_relaxation of the settings. */
double settings_relaxation(const Settings *settings);

#endif
