/* The plane wave of a Wilson fermion with no spatial momentum: Gamma exp(i k x), in one spin.
 *
 * A fundamental fermion has Gamma = 1 and k = (0, 0, 0, theta/Lt). An adjoint one has no unit
 * matrix. It takes the twisted wave Gamma = Omega_y^+ of the least momentum q, so that k gains q,
 * and the operator's shift takes q away again. */
#ifndef NSPT_FERMION_WAVE_H
#define NSPT_FERMION_WAVE_H

#include "fermion/dirac.h"

typedef struct {
    Monomial gamma;
    double momentum[DIMENSIONS];
} Wave;

/* The wave of this quark, whose shift it sets. */
Wave wave_of(const Lattice *lattice, Quark *quark);

/* Sets a fermion field to the wave in each spin whose bit is in `spins`, and to 0 in the others. */
void wave_set(const Wave *wave, const Lattice *lattice, const Field *xi, unsigned spins);

/* Adds Re and Im of Tr xi_a^+ psi_a, summed over a block, to sum[0] and sum[1]. The spin a of xi
 * holds the wave. */
void wave_add_overlap(const Wave *wave, const Lattice *lattice, const Field *xi, const Field *psi,
                      size_t block, int a, double sum[2]);

#endif
