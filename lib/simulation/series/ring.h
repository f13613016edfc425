/* Arithmetic on SU(N)-valued series in g, in either of two representations.
 *
 * The gauge update is written once against this table of operations. It sees group elements
 * U = 1 + O(g) and algebra elements X = O(g) as opaque arrays of vectors.
 *
 *   direct  The coefficients of g^1 .. g^terms. Those of U are in FORM_MATRIX and those of X in
 *           FORM_PACKED. Products are Cauchy products, truncated.
 *   point   Values at one complex g, in FORM_MATRIX. U is the two matrices U(g) - 1 and U^+(g) - 1,
 *           where the adjoint acts on the coefficients alone; X is the one matrix X(g). Leaving the
 *           1 out makes the round-off several times smaller.
 *
 * Pi(U) = (U - U^+)/2, less its trace, projects on the algebra. No output may overlap an input,
 * unless that is stated. */
#ifndef NSPT_SERIES_RING_H
#define NSPT_SERIES_RING_H

#include <complex.h>
#include <stdbool.h>

#include "series/factor.h"
#include "series/lanes.h"

/* How the vectors of one Nc x Nc matrix M are laid out.
 *   FORM_MATRIX  2 Nc^2 vectors: Re M_ij and Im M_ij at 2 (i Nc + j) and the next.
 *   FORM_PACKED  Nc^2 vectors, for antihermitian M: for i < j, Re M_ij at i Nc + j and Im M_ij at
 *                j Nc + i; Im M_ii on the diagonal. */
typedef enum { FORM_MATRIX, FORM_PACKED } Form;

typedef struct Ring Ring;

typedef struct {
    /* c = a b, where c may be b, then c = a b^+ and c = a^+ b. */
    void (*mul)(const Ring *ring, Vec *c, const Vec *a, const Vec *b);
    void (*mul_adj)(const Ring *ring, Vec *c, const Vec *a, const Vec *b);
    void (*adj_mul)(const Ring *ring, Vec *c, const Vec *a, const Vec *b);
    /* For two paths with the same ends, the loop as seen from each end: near = Pi(a b^+) and
     * far = Pi(b^+ a). Adds Re Tr(a b^+ - 1) to the scalar trace. */
    void (*close_loop)(const Ring *ring, Vec *near, Vec *far, Vec *trace, const Vec *a,
                       const Vec *b);
    /* x = Pi(u). The constant term of u is ignored, so u may be any sum of group elements. */
    void (*project)(const Ring *ring, Vec *x, const Vec *u);
    /* out = x + u y u^+. */
    void (*add_conjugate)(const Ring *ring, Vec *out, const Vec *x, const Vec *u, const Vec *y);
    /* out = x + weight [y, z], where out may be x or z. */
    void (*add_commutator)(const Ring *ring, Vec *out, const Vec *x, double weight, const Vec *y,
                           const Vec *z);
    /* c = (1 + x) u. It has left the group, but the products and close_loop take it. */
    void (*nudge)(const Ring *ring, Vec *c, const Vec *x, const Vec *u);
    /* x += g s eta, for one matrix eta in FORM_PACKED. Each Factor comes from factor_at. */
    void (*add_noise)(const Ring *ring, Vec *x, const Factor *s, const Vec *eta);
    /* x <- f x. */
    void (*scale)(const Ring *ring, Vec *x, const Factor *f);
    /* u = exp(scale x), for traceless x, by Cayley-Hamilton: u = sum of f_j x^j over j < Nc. */
    void (*exp)(const Ring *ring, Vec *u, double scale, const Vec *x);
    /* u = exp(-g s eta), for one traceless matrix eta in FORM_PACKED. */
    void (*exp_noise)(const Ring *ring, Vec *u, const Factor *s, const Vec *eta);
    /* One Newton step towards SU(Nc), u <- (1 - d) u with the d of series_defect, in place. It
     * squares the defect. */
    void (*reunitarise)(const Ring *ring, Vec *u);
} RingOps;

struct Ring {
    const RingOps *op;
    int nc;
    int terms;      /* the highest power of g that counts: twice the order */
    size_t group;   /* vectors in a group element */
    size_t algebra; /* vectors in an algebra element */
    size_t scalar;  /* vectors in a real series: its coefficients, or Re and Im of its value */
    Form algebra_form;
    bool keeps_trace; /* Pi leaves the trace in; for the direct representation alone */
    double complex g; /* the point, in the point representation */
};

/* Whether kernels were compiled for SU(nc). The functions below need that. */
bool ring_supports(int nc);

Ring ring_direct(int nc, int terms);
Ring ring_point(int nc, int terms, double complex g);

INLINE bool ring_is_point(const Ring *ring)
{
    return ring->algebra_form == FORM_MATRIX;
}

/* Vectors in one matrix. */
INLINE size_t form_size(Form form, int nc)
{
    return (size_t)(form == FORM_MATRIX ? 2 : 1) * nc * nc;
}

/* The rest is for the direct representation alone. */

/* d = (u u^+ - 1)/2 + i arg(det u)/Nc, laid out like a group element but with no constant term.
 * To first order in d, u = (1 + d) v with v in the group. */
void series_defect(const Ring *ring, Vec *d, const Vec *u);

/* x = Pi(log u), in terms^3 operations. */
void ring_log(const Ring *ring, Vec *x, const Vec *u);

#endif
