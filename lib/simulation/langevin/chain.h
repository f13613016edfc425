/* A Langevin chain: the links, their age in updates, and the workspace that advances them.
 *
 * The links, the age and the step are the whole state. A chain made anew from them continues bit
 * for bit, on any number of threads or ranks. All but chain_memory are collective. */
#ifndef NSPT_LANGEVIN_CHAIN_H
#define NSPT_LANGEVIN_CHAIN_H

#include "langevin/settings.h"

typedef struct Chain Chain;

/* The bytes that the links and a chain take on the fullest of `ranks` ranks, with each running
 * `threads` threads. Allocates nothing. */
double chain_memory(const Settings *settings, int ranks, int threads);

/* The chain advances the caller's links, which must agree with the settings and which the caller
 * may read, but not change, between calls. `step` counts the updates since the run began, where
 * `age` counts those of the run that it started from too. The sea acts in the update after each
 * multiple of sea_every steps. The links are up to date at each multiple of `stay` steps. */
Chain *chain_create(const Settings *settings, const Links *links, uint64_t age, uint64_t step);
void chain_destroy(Chain *chain);

/* One update, with the noise of step age + 1, and any gauge transformation. The links are projected
 * onto the group whenever the new age is a multiple of project_every. */
void chain_step(Chain *chain);

/* p_0 .. p_(order-1) after the steps so far, or the w of polyakov_loop, valid until the next step.
 * They are a by-product of that step, so they cost little unless none follows. */
const double *chain_measure(Chain *chain);

/* How the steps so far were taken. */
typedef struct {
    uint64_t direct, spectral; /* steps by each kind of product */
    uint64_t points;           /* the sum over the spectral steps of their points */
    uint64_t rejected;         /* spectral attempts given up for their error */
    double error;              /* the largest estimated error of an accepted step */
} Tally;

Tally chain_tally(const Chain *chain);

#endif
