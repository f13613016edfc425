/* The double momentum sum of a fermion loop closed by a gluon, done in position space:
 *
 *     Q[f] = 1 / (V Nc^2 V)  sum_{p,q} f(p) f(q) / hat(p - q)^2,
 *
 * where p and q run over the fermion momenta and p - q must be a gluon momentum. */
#ifndef NSPT_ONELOOP_CONVOLUTION_H
#define NSPT_ONELOOP_CONVOLUTION_H

#include "oneloop/momenta.h"

typedef struct Convolution Convolution;

/* A real function of the point n of the fine grid. */
typedef double momentum_function(const int n[4], const void *context);

/* The memory that convolution_new() takes. */
double convolution_bytes(const TwistedBox *box);

/* NULL when that memory cannot be had. */
Convolution *convolution_new(const TwistedBox *box);
void convolution_free(Convolution *convolution);

/* Q[f], for one Fourier transform of the fine grid. */
double convolution_form(Convolution *convolution, momentum_function *f, const void *context);

#endif
