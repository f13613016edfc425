/* The guard that keeps NaN and infinity out of field records. */
#ifndef NSPT_ARCHIVE_FINITE_H
#define NSPT_ARCHIVE_FINITE_H

#include "gauge/links.h"

/* The lowest power of g at which some link is not finite, or 0. Collective. */
int links_nonfinite_power(const Links *links);

#endif
