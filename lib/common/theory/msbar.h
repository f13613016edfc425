/* The coupling g of the MS-bar scheme, from the bare one of Wilson's gauge action:
 *
 *     1/g^2(mu) = 1/g0^2 - l_1 - l_2 g0^2 - ...,    l_k = t_k - 2 ln(a mu) beta_(k-1)/(4 pi)^(2k).
 *
 * nspt-series(1) gives the t_k, and the theories for which we have them. */
#ifndef NSPT_THEORY_MSBAR_H
#define NSPT_THEORY_MSBAR_H

#include "theory/running.h"

typedef struct {
    Theory sea;
    int loops;         /* how many of the t_k are known */
    const char *limit; /* why no more are, as a clause */
} Matching;

/* Fails if the header does not give the colours and the sea, or has an improved gauge action. */
Matching msbar_matching(const Header *header);

/* u[0] = 1, u[1] and u[2] in alpha0 = alpha (1 + u_1 alpha + u_2 alpha^2), with the MS-bar alpha at
 * a mu = scale. Those past u[loops] mean nothing. */
void msbar_bare_coupling(const Matching *matching, double scale, double u[MOST_MSBAR_LOOPS + 1]);

/* k_n in the flow coupling alpha (k_0 + k_1 alpha + ...) of the continuum and infinite volume, with
 * the MS-bar alpha at mu = 1/sqrt(8 t), or NaN if we do not have it. For SU(3), k_1 is from
 * Luscher, arXiv:1006.4518, and k_2 from Artz et al., JHEP 06 (2019) 121. */
double msbar_flow_coefficient(const Matching *matching, int n);

#endif
