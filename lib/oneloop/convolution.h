/* The double momentum sum of a fermion loop closed by a gluon, done in position space:
 *
 *     Q[f] = 1 / (V Nc^2 V)  sum_{p,q} f(p) f(q) / hat(p - q)^2,
 *
 * where p and q run over the fermion momenta and p - q must be a gluon momentum. */
#ifndef NSPT_ONELOOP_CONVOLUTION_H
#define NSPT_ONELOOP_CONVOLUTION_H

#include "oneloop/momenta.h"

struct convolution;

/* A real function of the point n of the fine grid. */
typedef double momentum_function(const int n[4], const void *context);

/* The memory that convolution_new() takes. */
double convolution_bytes(const struct twisted_box *box);

/* NULL when that memory cannot be had. */
struct convolution *convolution_new(const struct twisted_box *box);
void convolution_free(struct convolution *convolution);

/* Q[f], for one Fourier transform of the fine grid. */
double convolution_form(struct convolution *convolution, momentum_function *f, const void *context);

#endif
