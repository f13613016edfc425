/* The critical mass from one subset of the data, with the bootstrap of the whole procedure. */
#ifndef NSPT_CRITMASS_DETERMINE_H
#define NSPT_CRITMASS_DETERMINE_H

#include "critmass/sample.h"

typedef struct {
    Curves value, error;
    Curves swapped;   /* the values with inversion and extrapolation in the other order */
    double *tau_chi2; /* [term]: of gamma^(n)(0) at each time step against the polynomial */
    unsigned *doubts; /* [term]: about the histories of this order and those below, at any step */
} Determination;

/* The subset must leave two rows at every time step. `warn` is passed to sample_new.
 *
 * All columns are fitted in tau with the same weights, since different ones would spoil the
 * cancellation of their noise. */
Determination determine(const CritmassPlan *plan, Subset subset, bool warn);
void determination_free(Determination *determination);

#endif
