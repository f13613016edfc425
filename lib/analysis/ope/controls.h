/* The analytic coefficients of a plain or joint series as control variates for the others. */
#ifndef NSPT_OPE_CONTROLS_H
#define NSPT_OPE_CONTROLS_H

#include "coefficients/coefficients.h"

/* For each row k with an analytic value x, in turn, and with C the covariance:
 *
 *     g_n = C_nk/(C_kk + e_k^2/100),   p_n -= g_n (p_k - x),   C_nm -= g_n C_km,
 *
 * where e_k is the error that p_k came with. Other observables than the plaquette follow their
 * lowest order less closely, and their g_n is trusted only as far as the square of that
 * correlation. The columns that hold shifts of the p_n move like them. The analytic orders end with
 * their values and no error, and the header lists them as "controls". Warns if one misses its
 * value. A series with no covariance stays as it is, and one that oneloop/known.h does not describe
 * is refused. */
void controls_apply(Coefficients *series);

#endif
