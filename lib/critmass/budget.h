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

struct budget {
    double error, largest, spread, residue;
};

struct critical_mass {
    struct determination whole; /* from all the thermalised rows */
    struct budget *budget;      /* [term], for orders 1 .. plan.orders */
    size_t subsets;             /* that had rows enough, the whole included */
};

/* The subsets are the whole, and every pair of a `drop` and a `thin`. Fails if a time step has
 * fewer than two rows. */
struct critical_mass critical_mass_new(const struct plan *plan, const RealList *drop,
                                       const IntegerList *thin);
void critical_mass_free(struct critical_mass *result);

#endif
