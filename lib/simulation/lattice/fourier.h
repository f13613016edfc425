/* Multiplication by a real function of momentum, through the twisted Fourier transform
 *
 *     M(x) = 1/(Nc V) sum_p exp(i p x) Gamma_p M(p),    M(p) = sum_x exp(-i p x) Tr Gamma_p^+ M(x).
 *
 * The Gamma are the Nc^2 products of twist matrices. Each has its own fine momentum, a multiple of
 * 2 pi/(Nc L) in the twisted directions. The result does not depend on the threads or ranks. */
#ifndef NSPT_LATTICE_FOURIER_H
#define NSPT_LATTICE_FOURIER_H

#include "lattice/field.h"

typedef struct Filter Filter;

/* The factor at momentum p, each component in [0, 2 pi) apart from the shift theta/Lt. singlet
 * marks the momenta with Gamma = 1, which carry the trace. */
typedef double Response(const double p[DIMENSIONS], bool singlet, const void *context);

/* For fields of `matrices` matrices in FORM_MATRIX that gain exp(i theta), besides any twist,
 * across the lattice in time. The response is tabulated here. Collective, as are the next two. */
Filter *filter_create(const Lattice *lattice, int matrices, double theta, Response *response,
                      const void *context);
void filter_destroy(Filter *filter);

/* out(p) = response(p) in(p). out may be in. */
void filter_apply(const Filter *filter, const Field *out, const Field *in);

/* The memory that filter_create takes, in vectors. */
size_t filter_size(const Lattice *lattice, int matrices);

#endif
