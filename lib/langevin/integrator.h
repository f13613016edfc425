/* One step of the links and the gauge transformation after it, in either representation.
 *
 *     Euler  U <- exp(-F) U,  F = tau D[U] + g noise + drift
 *     rk2    U <- exp(-F) U,  F = tau/2 (D[U] + D[U']) + g^2 Nc tau^2/6 D[U'] + g noise
 *
 * where U' is the Euler step from U with the same noise. */
#ifndef NSPT_LANGEVIN_INTEGRATOR_H
#define NSPT_LANGEVIN_INTEGRATOR_H

#include "gauge/force.h"
#include "langevin/settings.h"

typedef struct {
    Force force;
    Field g;                 /* the gauge transformation */
    Links trial;             /* U' */
    Field first[DIMENSIONS]; /* tau/2 D[U] + g noise */
} Stages;

/* Places all but force.near. */
void stages_place(Stages *stages, const Settings *settings, const Lattice *lattice, Arena *arena,
                  Ring ring);

/* The first half leaves the links as they are, and gives their plaquettes as force_prepare does.
 * drift is NULL without fermions. Both halves are collective. */
void integrator_begin(const Settings *settings, Stages *stages, const Links *links,
                      const Field *drift, double *trace, size_t stride);

/* noise is one FORM_PACKED matrix on each link. */
void integrator_finish(const Settings *settings, Stages *stages, const Links *links,
                       const Field *noise);

#endif
