/* The sum of a divergent series up to its minimal term, and what is uncertain about it. */
#ifndef NSPT_OPE_SUMS_H
#define NSPT_OPE_SUMS_H

#include "ope/terms.h"

typedef struct {
    size_t nbar;
    Reason reason;
    double sum, error;                 /* of the terms 0 .. nbar, with nbar held fixed */
    double term, term_error;           /* t_nbar */
    double ambiguity, ambiguity_error; /* sqrt(pi nbar/2) |term| */
    bool falling;                      /* t_nbar is no minimal term, for the reason given */
    bool lost;                         /* the ending rests on orders that have no signal */
} MinimalSum;

MinimalSum minimal_sum(const Terms *terms, Rule rule);
/* Says on standard error why the sum is weak, if it is. */
void minimal_sum_warn(const Terms *terms, const MinimalSum *sum);

/* How far the sums of the other rules lie from that of one, among the first `rules` and as far as
 * they reach a minimal term. It is at least the last term, which a rule could as well leave out. */
double rule_shift(const MinimalSum *sums, size_t rules, Rule rule);

/* The sum to nbar of a diagnostic column of the series, in place of the coefficients. NaN if there
 * is no such column. */
double sum_of_column(const Terms *terms, size_t nbar, const char *name);
/* The largest such sum, in size, of the shifts that nspt-volume gives. NaN if there are none. */
double volume_shift(const Terms *terms, size_t nbar);

/* The terms that the series lacks up to the predicted minimal term, if the sum ends at its last
 * order, and else zero. The ratio of successive terms is bounded from below by the last known one,
 * and from above by a straight rise from there to 1 at the minimal term. The estimate is the
 * midpoint of those two sums, and its error is half their distance with that of the last term. */
double sum_tail(const Terms *terms, const MinimalSum *sum, double *error);

#endif
