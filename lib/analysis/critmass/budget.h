/* The critical mass with the error budget of arXiv:1807.09518:
 *
 *     error^2 = largest^2 + spread^2 + residue^2.
 *
 * Among the subsets of the data, `largest` is the largest statistical error and `spread` is half
 * the range of the values. A tuned order j whose gamma^(j)(0) is not zero adds the relative error
 * |gamma^(j)(0) / m_j| to all higher orders, in quadrature; that is `residue`. */
#ifndef NSPT_CRITMASS_BUDGET_H
#define NSPT_CRITMASS_BUDGET_H

#include "critmass/determine.h"

typedef struct {
    double error, largest, spread, residue;
} Budget;

typedef struct {
    Determination whole; /* from all the thermalised rows */
    Budget *budget;      /* [term], for orders 1 .. plan.orders */
    size_t subsets;      /* that had rows enough, the whole included */
} CriticalMass;

/* The subsets are the whole, and every pair of a `drop` and a `thin`. Fails if a time step has
 * fewer than two rows. */
CriticalMass critical_mass_new(const CritmassPlan *plan, const RealList *drop,
                               const IntegerList *thin);
void critical_mass_free(CriticalMass *result);

#endif
