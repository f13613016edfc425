/* How the gauge group acts on a fermion, in either representation of a series.
 *
 * A fundamental fermion is a matrix in colour and smell, which U takes to U psi and the algebra
 * element X to X.psi = X psi. An adjoint one is a traceless matrix, with U psi U^+ and
 * X.psi = X psi - psi X. The pairing {phi, chi} is the matrix with Tr X {phi, chi} = Tr chi^+
 * X.phi.
 *
 * Every operation adds to its output. Only *_nc.c files include this. */
#ifndef NSPT_FERMION_COLOUR_H
#define NSPT_FERMION_COLOUR_H

#include "series/kernels.h"
#include "series/matrix.h"
#include "theory/theory.h"

/* A series M with no constant term, such as U - 1 or g psi. m[k - first] is its coefficient of
 * g^(k+1), for first <= k < end. In an input the others are 0, and in an output they are not
 * formed. At a point g, the two matrices are M(g) and M^+(g). */
typedef struct {
    Matrix *m;
    int first, end;
    const double complex *g; /* or NULL */
} Series;

/* c += a b, where ONE_A or ONE_B adds 1 to that factor if the other has no ADJ. */
void WITH_NC(series_multiply, NC)(const Series *c, const Series *a, const Series *b, Product how);

INLINE Series series_zero(Series c)
{
    for (int k = 0; k < c.end - c.first; k++)
        matrix_zero(&c.m[k]);
    return c;
}

/* The series g x, in a room of two matrices. */
INLINE Series series_lift(Matrix *room, double weight, const Matrix *x, const double complex *g)
{
    const VecComplex factor = complex_of(g ? weight * *g : weight);
    for (int side = 0; side < (g ? 2 : 1); side++) {
        FOR_ELEMENT (i, j)
            room[side].e[i][j] = complex_mul(factor, matrix_element(x, side, i, j));
    }
    return (Series){room, 0, g ? 2 : 1, g};
}

/* out += psi carried by the link 1 + u, or by its adjoint if `backward`. spare has room for
 * out->end matrices. */
INLINE void colour_transport(Representation representation, const Series *out, const Series *u,
                             bool backward, const Series *psi, Matrix *spare)
{
    const Product left = backward ? ONE_A | ADJ_A : ONE_A;
    if (representation == REPRESENTATION_FUNDAMENTAL) {
        WITH_NC(series_multiply, NC)(out, u, psi, left);
        return;
    }
    const Series inner = series_zero((Series){spare, 0, out->end, out->g});
    WITH_NC(series_multiply, NC)(&inner, u, psi, left);
    WITH_NC(series_multiply, NC)(out, &inner, u, backward ? ONE_B : ONE_B | ADJ_B);
}

/* out += weight g s x.phi. */
void WITH_NC(colour_act, NC)(Representation representation, const Series *out, double weight,
                             const Factor *s, const Matrix *x, const Series *phi);

/* out += {phi, chi}, up to what the projection Pi removes: Pi(-chi^+ phi) = Pi(phi^+ chi). */
INLINE void colour_pair(Representation representation, const Series *out, const Series *phi,
                        const Series *chi)
{
    WITH_NC(series_multiply, NC)(out, phi, chi, ADJ_B);
    if (representation == REPRESENTATION_ADJOINT)
        WITH_NC(series_multiply, NC)(out, phi, chi, ADJ_A);
}

#endif
