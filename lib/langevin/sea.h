/* The drift from the sea fermions, which are antiperiodic in time:
 *
 *     F_mu(x) = g^2 tau Nf/(Nc tastes) Pi(phi_mu(x) xi(x)^+),
 *
 * with Gaussian xi and the phi of dirac.h. The factor 1/Nc takes out the smells. */
#ifndef NSPT_LANGEVIN_SEA_H
#define NSPT_LANGEVIN_SEA_H

#include "langevin/settings.h"

typedef struct {
    Dirac *dirac;
    Field xi, psi[2 * ORDER_MAX];
} Sea;

/* Places the fields, which hold nothing between calls. */
void sea_place(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena);

/* Makes and frees the rest. These and the next are collective. */
void sea_open(Sea *sea, const Settings *settings, const Lattice *lattice);
void sea_close(Sea *sea);

/* Sets the drift of each direction, with the noise of the given step. */
void sea_drift(const Sea *sea, const Settings *settings, const Links *links, uint64_t step,
               const Field *force);

#endif
