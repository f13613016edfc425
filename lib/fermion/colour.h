/* How the gauge group acts on a fermion: a table for each representation, compiled for each Nc.
 *
 * A fundamental fermion is a matrix in colour and smell, which U takes to U psi and the algebra
 * element X to X.psi = X psi. An adjoint one is a traceless matrix, with U psi U^+ and
 * X.psi = X psi - psi X. The pairing {phi, chi} is the matrix with Tr X {phi, chi} = Tr chi^+
 * X.phi.
 *
 * u holds the coefficients of a link from g^1 on. Only *_nc.c files include this. */
#ifndef NSPT_FERMION_COLOUR_H
#define NSPT_FERMION_COLOUR_H

#include "io/theory.h"
#include "series/kernels.h"
#include "series/matrix.h"

typedef struct {
    /* out[n] = what the orders psi[0 .. sources) add to the order sources + n of U psi, or of
     * U^+ psi if `backward`, for n < targets. The adjoint keeps U psi, before its product with U^+,
     * in `inner`, from the order of psi[0] on; `fresh` says that no lower order has added to it. */
    void (*transport)(Matrix *out, int targets, const Matrix *u, bool backward, const Matrix *psi,
                      int sources, Matrix *inner, bool fresh);
    /* phi[n] for 0 < n < orders: the series of U psi for the constant psi = phi[0]. */
    void (*transport_constant)(Matrix *phi, int orders, const Matrix *u);
    /* out[n] = x.phi[n] for n < count. */
    void (*act)(Matrix *out, const Matrix *x, const Matrix *phi, int count);
    /* force[n] += weight Pi{phi[n], xi} for n < count. */
    void (*pair_constant)(Packed *force, double weight, const Matrix *phi, int count,
                          const Matrix *xi);
    /* force[n] += weight times the order n of Pi{phi, chi}, for n < orders. spare has room for
     * orders + 1 matrices. */
    void (*pair)(Packed *force, double weight, const Matrix *phi, const Matrix *chi, int orders,
                 Matrix *spare);
} ColourOps;

/* By Representation. */
extern const ColourOps WITH_NC(colour_ops, NC)[2];

#endif
