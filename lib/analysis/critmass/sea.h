/* What the mass of the sea does to a critical mass, or to the bilinears, measured on its fields.
 *
 * The sea's mass s enters through a quark loop on a gluon line, and so two orders late. To first
 * order in a change d of that mass, the measured v^(n) gains the sum of r_(n-k) d_k over k <= n
 * - 2. The series r is the response. Each member of the bilinears has its own. */
#ifndef NSPT_CRITMASS_SEA_H
#define NSPT_CRITMASS_SEA_H

#include "cli/options.h"
#include "coefficients/coefficients.h"

/* With no response, writes the history of r from those of two twins: chains with the same noise,
 * whose masses differ in one coefficient. Fails if they differ in anything else.
 *
 * With one, reads a series v and writes the m that a sea of mass m would give back,
 *
 *     m^(n) = v^(n) + sum of r_(n-k) (m^(k) - s_k) over k <= n - 2,
 *
 * with the covariance that follows from those of v and r. The column "sea" is m - v. A coefficient
 * with no error is taken to be known, and stays as it is. In a joint series of the bilinears,
 * every member gains that sum, with its own r and the m of the member p. */
void sea_write(Operands files, const char *response, const Destination *destination);

#endif
