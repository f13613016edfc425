/* The critical mass of a Wilson fermion on one field, from the zero modes of its operator.
 *
 * With periodic time the free massless M0 has four zero modes Xi, the waves of wave.h at theta = 0.
 * The links turn them into four fields Omega with M Omega = Omega H, where H is a 4 x 4 matrix.
 * With Xi^+ Omega = 1, and R^(n) = -sum of M^(n-j) Omega^(j) over j < n, that is
 *
 *     H^(n) = -Xi^+ R^(n),    Omega^(n) = M0^-1 (R^(n) + sum of Omega^(n-k) H^(k) over 0 < k < n),
 *
 * where M0^-1 leaves the zero modes out. The mass m_c = -Tr H/4 puts the mean of the four
 * eigenvalues at zero. It is gauge invariant, and real by gamma_5-hermiticity. */
#ifndef NSPT_FERMION_ZEROMODES_H
#define NSPT_FERMION_ZEROMODES_H

#include "fermion/bilinears.h"

typedef struct ZeroModes ZeroModes;

/* For links with `terms` powers. The quark's mass and theta are ignored. Collective, as are the
 * next three. */
ZeroModes *zeromodes_create(const Lattice *lattice, int terms, Quark quark);
void zeromodes_destroy(ZeroModes *modes);

/* mass[k - 1] = the coefficient of g^k in m_c, for k = 1 .. terms. */
void zeromodes_mass(ZeroModes *modes, const Links *links, double *mass);

/* The factors of bilinears.h, after zeromodes_mass on the same links. */
Renormalisation zeromodes_renormalise(const ZeroModes *modes, const Links *links);

/* The memory that zeromodes_create takes, in vectors. */
size_t zeromodes_size(const Lattice *lattice, int terms, const Quark *quark);

#endif
