/* The size of the links, and their distance from the group, at each power of g. */
#ifndef NSPT_GAUGE_NORM_H
#define NSPT_GAUGE_NORM_H

#include "gauge/links.h"

/* norm[k - 1] = the root of the mean over all links of Tr U^(k) U^(k)+/Nc, for k = 1 .. terms.
 * norm[terms + k - 1] is the same for the d of series_defect. Collective. */
void links_norms(const Links *links, double *norm);

/* Tr x y^+ for two matrices in FORM_PACKED. */
Vec packed_overlap(int nc, const Vec *x, const Vec *y);

#endif
