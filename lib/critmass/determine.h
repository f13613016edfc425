/* The critical mass from one subset of the data, with the bootstrap of the whole procedure. */
#ifndef NSPT_CRITMASS_DETERMINE_H
#define NSPT_CRITMASS_DETERMINE_H

#include "critmass/sample.h"

struct determination {
    struct curves value, error;
    struct curves swapped; /* the values with inversion and extrapolation in the other order */
    double *tau_chi2;      /* [term]: of gamma^(n)(0) at each time step against the polynomial */
};

/* The subset must leave two rows at every time step. `warn` is passed to sample_new.
 *
 * The polynomial in tau has the powers 0, 1, 2, or 0, 2, 3 for rk2. All columns are fitted with
 * the same weights, since different ones would spoil the cancellation of their noise. */
struct determination determine(const struct plan *plan, struct subset subset, bool warn);
void determination_free(struct determination *determination);

#endif
