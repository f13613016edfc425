/* The inverse of the Dirac operator as a series in g, and the fermion drift:
 *
 *     psi^(0) = M0^-1 xi,    psi^(n) = -M0^-1 sum of M^(n-j) psi^(j) over j < n.
 *
 * A fermion field has the matrices of its spins one after another, in FORM_MATRIX. It is twisted
 * like the links, and psi(x + Lt) = exp(i theta) psi(x). */
#ifndef NSPT_FERMION_DIRAC_H
#define NSPT_FERMION_DIRAC_H

#include "fermion/action.h"
#include "gauge/links.h"
#include "theory/stout.h"

/* A bare parameter: the sum of term[n] g^(2n) over n < count. */
typedef struct {
    double term[MAX_ORDER + 1];
    int count;
} BetaSeries;

/* What defines an operator. Its links are exp(-i shift_mu) U_mu, which takes shift from every
 * momentum. */
typedef struct {
    Fermions kind;
    Representation representation;
    BetaSeries mass;
    double theta, shift[DIMENSIONS];
    BetaSeries csw; /* with no terms if it is 0; see clover.h */
    Stout stout;    /* the caller smears the links */
    bool deflated;  /* M0 may have zero modes, which M0^-1 takes to 0 */
} Quark;

typedef struct Dirac Dirac;

/* Fails if the free propagator has a pole. Staggered fermions need even extents. Collective, as is
 * the inversion. */
Dirac *dirac_create(const Lattice *lattice, const Quark *quark);
void dirac_destroy(Dirac *dirac);

/* The memory that dirac_create takes, and the width of a fermion field, both in vectors. */
size_t dirac_size(const Lattice *lattice, Fermions kind);
size_t fermion_width(const Lattice *lattice, Fermions kind);

/* psi[n] is the coefficient of g^n, for n <= top. The fields lie equally far apart. */
typedef struct {
    int top;
    Field psi[2 * MAX_ORDER + 1];
} Solution;

void solution_place(Solution *solution, const Lattice *lattice, Arena *arena, Fermions kind,
                    int top);

/* What turns the plain drift into the compensated one. With the forward hops H_mu, and for X = left
 * or right the operator X.H = g s sum of X_mu.H_mu over mu:
 *
 *     M psi = xi + right.H (psi - 2 c xi),    phi_mu = H_mu (psi - c xi),    chi = xi + left.phi.
 *
 * c is the action's contact term, and s the clock. left is in FORM_PACKED, and right in
 * FORM_MATRIX. */
typedef struct {
    Field left[DIMENSIONS], right[DIMENSIONS];
    Factor clock;
} Compensation;

typedef struct Clover Clover;

/* With a compensation, xi needs room for HALO_LATER. */
typedef struct {
    Field xi;
    const Compensation *compensation; /* or NULL */
    const Clover *clover;             /* prepared for these links, or NULL */
} Source;

/* psi = M^-1 xi, for top <= links->ring.terms; an adjoint psi has no trace, whatever the source.
 * With radius > 0, long products are taken on a circle of that radius. They have no aliasing, and
 * the least round-off if the links' terms are all of a size there. */
void dirac_invert(const Dirac *dirac, const Links *links, const Source *source,
                  const Solution *solution, double radius);

/* The same recursion for `count` solutions side by side, and with no source. When the lower orders
 * have acted, so that psi[n] = -sum of M^(n-j) psi[j] in each, `complete` may change those fields,
 * and says whether M0^-1 is to act on them. */
typedef bool OrderHook(void *context, int n);
void dirac_recurse(const Dirac *dirac, const Links *links, const Clover *clover,
                   const Solution *solutions, int count, OrderHook *complete, void *context);

/* The one-sided drift F_mu(x) = weight g^2 Pi{phi_mu(x), chi(x)}, summed over spins, with the
 * pairing of colour.h. It is plain with phi_mu = H_mu psi and chi = xi. force is an algebra field
 * for each direction, in the ring of the links. psi is that of the last inversion, with
 * top = terms - 2. At a point it is the two fields g psi(g) and g psi^+(g), and the drift is added
 * to the force. Collective. */
void dirac_drift(const Dirac *dirac, const Links *links, const Source *source, const Field *psi,
                 double weight, const Field *force);

#endif
