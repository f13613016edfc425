/* The gluon condensate, in units of r0^-4, from Monte Carlo plaquettes and perturbative sums:
 *
 *     <O_G> r0^4 = 12 Nc/pi^2 / C_G(beta) * (r0/a)^4 * (1 - w11 - S(beta)). */
#ifndef NSPT_OPE_CONDENSATE_H
#define NSPT_OPE_CONDENSATE_H

#include <stdbool.h>
#include <stddef.h>

#include "ope/montecarlo.h"
#include "theory/running.h"

/* The ways in which a sum can be off. Each moves the sums at all beta together. */
typedef enum {
    SHIFT_STATISTICS,
    SHIFT_TAU,
    SHIFT_VOLUME,
    SHIFT_RULE,
    SHIFT_AMBIGUITY,
    SHIFTS
} Shift;

typedef struct {
    double beta;
    Datum w11, r0;
    double sum;
    Datum tail;           /* the terms that the sum lacks, as far as they are estimated */
    double shift[SHIFTS]; /* of the sum; NaN if it is not known */
    double factor;        /* 12 Nc/pi^2/C_G */
    double cg_error;      /* relative, for the truncation of C_G */
    double a4;            /* (a/r0)^4 */
    double value, error;  /* the errors of w11, r0, the sum and C_G in quadrature */
    double ambiguity, ambiguity_error;
    unsigned flags; /* of the sum */
    bool falling;   /* the sum does not end at a minimal term */
    bool used;      /* in the average and the slope */
    bool used_a6;   /* in the slope with an a^6 term */
} CondensatePoint;

typedef struct {
    size_t count;
    CondensatePoint *point; /* by rising beta; release with free() */
} Condensate;

/* Where 1/C_G is cut off, and the relative error for that. If it is NaN, the last term gives it. */
typedef struct {
    int terms;
    double error;
} Truncation;

/* One point for each row of sums. Fails on tables of different theories, a beta that is repeated
 * or has no Monte Carlo row, and values out of range. Warns of what makes the result unphysical. */
Condensate condensate_subtract(const Table *sums, const Table *mc, Theory theory, Truncation cg);

/* Warns of sums with no minimal term. `with_tails` excuses those whose rest is estimated. */
void condensate_warn_of_falling(const Condensate *condensate, bool with_tails);

/* Takes the shift for the volume from the sums of the same theory on another lattice. It is not
 * known where only one of the two sums reaches a minimal term. */
void condensate_beside(Condensate *condensate, const Table *sums, const Table *other);

/* Marks the points from beta_min to beta_max as used, and all up to beta_max as used_a6.
 * A beta_min of 0 takes the three largest. False if there are none. */
bool condensate_select(Condensate *condensate, double beta_min, double beta_max);

/* The sum that the Monte Carlo plaquette implies if the condensate is known, with the errors of
 * w11, r0, C_G and that condensate. Writes the condensate's part of the plaquette too. */
Datum expected_sum(const CondensatePoint *point, Datum known, double *part);

#endif
