/* What defines a Langevin chain. */
#ifndef NSPT_LANGEVIN_SETTINGS_H
#define NSPT_LANGEVIN_SETTINGS_H

#include "fermion/dirac.h"

typedef enum { DRIFT_PLAIN, DRIFT_COMPENSATED } DriftKind;
typedef enum { PRODUCTS_AUTO, PRODUCTS_DIRECT, PRODUCTS_SPECTRAL } Products;

/* The default of project_every, and the order from which PRODUCTS_AUTO is spectral. */
enum { PROJECT_EVERY = 10, SPECTRAL_FROM_ORDER = 6 };

typedef struct {
    int extent[DIMENSIONS], nc;
    Twist twist;
    Fermions fermions;
    Representation representation;
    int nf;
    Mass mass;
    int order;
    double tau, alpha;
    Integrator integrator; /* INTEGRATOR_RK2 is for pure gauge theory alone */
    DriftKind drift;       /* DRIFT_COMPENSATED is for INTEGRATOR_LM alone */
    uint64_t seed;
    Products products;
    int project_every; /* updates between projections onto the group, or 0 for none */
} Settings;

/* A distance from the group feeds on itself from order to order, and spectral products start it a
 * million times larger than direct ones. They are safe only if it is removed often. */
INLINE bool projects_often(const Settings *settings)
{
    return settings->project_every > 0 && settings->project_every <= 10 * PROJECT_EVERY;
}

#endif
