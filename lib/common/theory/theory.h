/* What the keys of a header that name a theory mean, to the simulation and the analysis alike. */
#ifndef NSPT_THEORY_THEORY_H
#define NSPT_THEORY_THEORY_H

#include "table/header.h"

/* Omega_z = Omega_x Omega_y from TWIST_XYZ on, and Omega_t = Omega_x^2 Omega_y in TWIST_XYZT. */
typedef enum { TWIST_XY, TWIST_XYZ, TWIST_XYZT } Twist;
#define TWIST_NAMES "xy|xyz|xyzt"

typedef enum { FERMIONS_NONE, FERMIONS_STAGGERED, FERMIONS_WILSON } Fermions;
#define FERMION_NAMES "none|staggered|wilson"

typedef enum { REPRESENTATION_FUNDAMENTAL, REPRESENTATION_ADJOINT } Representation;
#define REPRESENTATION_NAMES "fundamental|adjoint"

typedef enum { INTEGRATOR_EULER, INTEGRATOR_RK2, INTEGRATOR_LM } Integrator;
#define INTEGRATOR_NAMES "euler|rk2|lm"

/* Sets a key to one of the names in "a|b|c", counted from 0. */
void header_set_choice(Header *header, const char *key, const char *names, int index);

/* The number of the key's value among the names, 0 if the key is absent, or -1 if it is none. */
int header_choice(const Header *header, const char *key, const char *names);

/* The twist of a header, which is xy if it names none. Fails on an unknown one. */
Twist header_twist(const Header *header);

/* Why SU(nc) cannot take the twist, or NULL if it can. */
const char *twist_refusal(Twist twist, int nc);

/* A momentum is 2 pi (k_mu + n_mu/Nc)/L_mu with whole k_mu. This is its fine part n_mu, not yet
 * reduced modulo Nc, given n_x and n_y: a n_x + b n_y where Omega_mu = Omega_x^a Omega_y^b. */
int twist_fine(Twist twist, int mu, int nx, int ny);

#endif
