/* The clover term of Sheikholeslami and Wohlert, which a Wilson operator gains on each site:
 *
 *     C psi = -c_sw/2 sum over mu < nu of gamma_mu gamma_nu F_mu,nu.psi,
 *
 * with the action X.psi of colour.h. F is that of leaves.h, with its trace. */
#ifndef NSPT_FERMION_CLOVER_H
#define NSPT_FERMION_CLOVER_H

#include "fermion/dirac.h"
#include "gauge/leaves.h"

/* C is hermitian and traceless on the spins 0, 1, and again on 2, 3. So it is given by its entries
 * (0, 0), (0, 1), (2, 2) and (2, 3), each a series of colour matrices from g^1 to g^top. */
struct Clover {
    BetaSeries csw;
    Representation representation;
    int top;
    Field entry[SPINS_MAX];
    Leaves leaves;
};

/* For solutions up to g^top. Takes no memory, and returns NULL, if c_sw is 0; else returns clover.
 */
const Clover *clover_place(Clover *clover, const Lattice *lattice, Arena *arena, const Quark *quark,
                           int top);

/* Computes the entries, for the Source of dirac.h. Does nothing for NULL. Collective. */
void clover_prepare(const Clover *clover, const Links *links);

/* The workspace of the drift, in the ring of its links. */
typedef struct {
    Field x, ahead; /* X(x) and X(x + mu) */
    Field far[2];   /* what the links b and c of a plaquette gain, seen from its far corner */
} Insertions;

void insertions_place(Insertions *work, const Lattice *lattice, Arena *arena, const Ring *ring);

/* Adds the drift that follows from the action -weight g^2 Re xi^+ C (psi - c xi), at fixed psi, to
 * force. c is the contact term of action.h, which adds no mean. That action is a sum over
 * plaquettes with an antihermitian matrix X put in at each corner in turn. psi is as for
 * dirac_drift. Collective. */
void clover_drift(const Insertions *work, const Links *links, const Source *source,
                  const Field *psi, double weight, const Field *force);

#endif
