/* Stout smearing, hep-lat/0311018, and the way of a force back through it, in either representation
 * of the links. A step is Euler's step of the flow in flow.h:
 *
 *     V = exp(X) U,    X = rho Z[U].
 *
 * An action that has the force F' on V has on U the force F' + dX, where dX is the change of X
 * under dU = L U, and L is the mean of exp(-s X) F' exp(s X) over 0 < s < 1. nspt-method(7) derives
 * this. All that act on fields are collective. */
#ifndef NSPT_GAUGE_SMEARING_H
#define NSPT_GAUGE_SMEARING_H

#include "gauge/force.h"
#include "theory/stout.h"

typedef struct {
    Stout stout;
    Links links;
    Force force;
    bool reversible;                       /* then it keeps the X of each step */
    Field x[MOST_STOUT_STEPS][DIMENSIONS]; /* on the way back, L takes the place of X */
} Smearing;

/* With no steps, this takes no memory, and the others change nothing. `links` is NULL, or room for
 * the smeared ones. */
void smearing_place(Smearing *smearing, Stout stout, const Lattice *lattice, Arena *arena,
                    Ring ring, const Links *links, bool reversible);

/* The smeared links. A reversible smearing is left with zeros in force.near, to which the caller
 * adds F'. */
const Links *smearing_apply(Smearing *smearing, const Links *thin);

/* The steps alone, with a force from flow_place. Unless it is NULL, x receives the X of each. The
 * second makes its own force, of wilson_flow_size. */
void smearing_in_place(Force *force, const Links *links, Stout stout, Field x[][DIMENSIONS]);
void stout_smear(const Links *links, Stout stout);

/* Takes F' back through all the steps, and so spends the smeared links. F becomes `force`, or at a
 * point is added to it. */
void smearing_pull_back(Smearing *smearing, const Links *thin, const Field *force);

#endif
