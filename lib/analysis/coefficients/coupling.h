/* The same function as a series in another coupling. */
#ifndef NSPT_COEFFICIENTS_COUPLING_H
#define NSPT_COEFFICIENTS_COUPLING_H

#include "coefficients/coefficients.h"
#include "theory/observable.h"

/* The series may be joint, and its header must have nc.
 *
 * The MS-bar coupling is taken at a mu = scale. If that is 0, mu is 1/a, but for a flow coupling it
 * is 1/sqrt(8 t), and the column "continuum" is added. The orders that the matching does not reach
 * are left out, with a warning. There is no way back from that coupling. */
Coefficients series_convert(const Coefficients *a, Coupling coupling, double scale);

#endif
