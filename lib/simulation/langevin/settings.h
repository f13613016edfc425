/* What defines a Langevin chain. */
#ifndef NSPT_LANGEVIN_SETTINGS_H
#define NSPT_LANGEVIN_SETTINGS_H

#include "fermion/dirac.h"
#include "theory/gaugeaction.h"

typedef enum { DRIFT_PLAIN, DRIFT_COMPENSATED } DriftKind;
typedef enum { PRODUCTS_AUTO, PRODUCTS_DIRECT, PRODUCTS_SPECTRAL } Products;

/* The default of project_every, and the order from which PRODUCTS_AUTO is spectral. */
enum { PROJECT_EVERY = 10, SPECTRAL_FROM_ORDER = 4 };
/* The most terms of a clock, and the most steps in one stay on the circle. */
enum { CLOCK_TERMS = 8, LONGEST_STAY = 20 };

typedef struct {
    int extent[DIMENSIONS], nc;
    Twist twist;
    GaugeAction action;
    Fermions fermions;
    Representation representation;
    int nf;
    BetaSeries mass, csw; /* c_sw has no terms if it is 0 */
    Stout stout;          /* of the links in the sea's operator */
    int order;
    double tau, alpha;
    Integrator integrator; /* INTEGRATOR_RK2 is for pure gauge theory alone */
    DriftKind drift;       /* DRIFT_COMPENSATED is for INTEGRATOR_LM alone */
    Factor clock;          /* s: the time step is tau s^2 */
    int sea_every;         /* K: one step in K has the fermions' drift, K times as large */
    int sea_phase;         /* the steps of that cycle which the first field has behind it */
    uint64_t seed;
    int twin;       /* m: the noise is that of a chain at m tau, refined; 1 for that chain itself */
    int damp_every; /* N: one step in N m has a gauge transformation, so twins keep one gauge */
    bool polyakov;  /* the chain measures the Polyakov loop, in place of the plaquette */
    Stout loop_stout; /* of the links in what it measures */
    Products products;
    int project_every; /* updates between projections onto the group, or 0 for none */
    int stay;          /* spectral steps come back to the coefficients at the multiples of this */
} Settings;

/* The real series that a chain measures: the plaquette, or the two Polyakov loops. */
enum { MOST_MEASURED = 2 };
INLINE int measured_series(const Settings *settings)
{
    return settings->polyakov ? 2 : 1;
}

/* The letter in the name of the column i of those. */
INLINE char measured_letter(const Settings *settings, int i)
{
    return (char)(!settings->polyakov ? 'p' : i < settings->order ? 'f' : 'a');
}

/* A distance from the group feeds on itself from order to order, and spectral products start it a
 * million times larger than direct ones. They are safe only if it is removed often. */
INLINE bool projects_often(const Settings *settings)
{
    return settings->project_every > 0 && settings->project_every <= 10 * PROJECT_EVERY;
}

/* Whether the step that makes the links so old ends with a projection onto the group. */
INLINE bool projects_at(const Settings *settings, uint64_t age)
{
    return settings->project_every > 0 && age % settings->project_every == 0;
}

/* The same for a gauge transformation. */
INLINE bool damps_at(const Settings *settings, uint64_t age)
{
    return age % ((uint64_t)settings->damp_every * settings->twin) == 0;
}

#endif
