/* The drift from the sea fermions, which are antiperiodic in time:
 *
 *     F_mu(x) = g^2 tau w Pi{phi_mu(x), chi(x)},    w = K Nf/(smells tastes),
 *
 * with Gaussian xi and the phi and chi of dirac.h. There are Nc smells, or 1 if adjoint. One
 * step in K has this drift, and the integrator gives it the s^2 of the clock.
 *
 * The variance of F heats the field, which leaves an error of order tau. The compensated drift of
 * step n is correlated with the noise N of the next two steps, so as to take that variance out of
 * theirs:
 *
 *     left = w/4 N_(n+1),    right = w/4 (N_(n+2) + i N'),
 *
 * with an independent N'. Then no product of left and right has a mean, and F keeps its own.
 * nspt-method(7) has the derivation. A clover term adds the drift of clover.h, which is not
 * compensated. On smeared links all this gives the F' of smearing.h, and the compensation is
 * partial. */
#ifndef NSPT_LANGEVIN_SEA_H
#define NSPT_LANGEVIN_SEA_H

#include "fermion/clover.h"
#include "gauge/smearing.h"
#include "langevin/settings.h"

typedef struct {
    Dirac *dirac;
    Source source;
    Solution solution;
    Compensation compensation;
    Clover clover;
} Sea;

/* Places the noise, which every drift reads, and apart from it the solution. */
void sea_place_noise(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena);
void sea_place_solution(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena);

/* Makes and frees the rest. These and the next are collective. */
void sea_open(Sea *sea, const Settings *settings, const Lattice *lattice);
void sea_close(Sea *sea);

/* Draws the noise of the given step and solves for psi, with the radius of dirac_invert. The links
 * are smeared already. */
void sea_solve(Sea *sea, const Settings *settings, const Links *links, uint64_t step,
               double radius);

/* The drift of each direction, from the solution or its values, as dirac_drift does. Only a clover
 * term needs `work`. The links are the thin ones, and `smearing` has been applied to them. */
void sea_drift(const Sea *sea, const Settings *settings, const Links *links, const Field *psi,
               const Field *force, const Insertions *work, Smearing *smearing);

#endif
