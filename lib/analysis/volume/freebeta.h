/* The test of the growth: the fit in 1/L with b_0 free in its logarithms, and the other b_k held.
 *
 * The fit is linear at each b_0, and leaves residuals r with a covariance M. The result is the b_0
 * of the least r.r. With d = dr/db_0, a change of r moves it by -d.r/d.d, so it has the variance
 * d.M d/(d.d)^2, to which each doubt about the running adds the square of its move. */
#ifndef NSPT_VOLUME_FREEBETA_H
#define NSPT_VOLUME_FREEBETA_H

#include "volume/finitevolume.h"

typedef struct {
    double beta0, error, running; /* the last is a part of the error */
    double chi2, dof;             /* scaled as in VolumeFit */
} FreeBeta;

/* For a fit with one_loop. Fails unless r.r has a minimum between 0 and three times the beta_0 of
 * the gluons alone. */
FreeBeta free_beta(const VolumeFit *fit);

#endif
