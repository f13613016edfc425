/* From the mean propagator to gamma^(n)(p) and the critical mass: all that one bootstrap sample
 * goes through. Propagators and their inverses are arrays [theta][term]. */
#ifndef NSPT_CRITMASS_INVERSE_H
#define NSPT_CRITMASS_INVERSE_H

#include "critmass/propagators.h"
#include "theory/powers.h"

typedef struct {
    size_t degree;     /* of the polynomial in (ap)^2 */
    TauPowers tau;     /* of the fit in tau; none for a single time step */
    bool invert_first; /* extrapolate the inverse in tau, not the propagator */
    bool lookahead;    /* also give the order after the first untuned one */
    size_t samples;
    uint64_t seed;
} CritmassMethod;

/* What stays the same for every subset and sample. */
typedef struct {
    const Propagators *data;
    CritmassMethod method;
    size_t thetas, terms;
    size_t tuned;  /* the leading coefficients m1, m2, ... of the mass that are not zero */
    size_t orders; /* m_c^(1) .. m_c^(orders) can be read off */
    /* [point][theta]: the fitted polynomial at point 0, which is p = 0, and at point 1 + j, which
     * is theta j, as weights of the data. The fit is unweighted: the thetas share nearly all their
     * noise, and a correlated fit would trade it for the truncation error. */
    double *smoother;
    bool theta_tested; /* a value of |theta| is left to test that fit */
    double mass_slope; /* d gamma^(1) / d m0, taken to p = 0 by that fit; for the lookahead */
} CritmassPlan;

/* Fails if the data cannot support the method, as with too few thetas or time steps. */
CritmassPlan plan_new(const Propagators *data, CritmassMethod method);
void plan_free(CritmassPlan *plan);

/* The fit's error on the exact gamma^(1): its extrapolation less the value at p = 0.
 * Needs data->box.nc. */
double plan_fit_bias(const CritmassPlan *plan);

/* Numbers that are indexed [term][point], with the points of the smoother, except for mass[term].
 * `all` holds them one after another. */
typedef struct {
    size_t size;
    double *all;
    double *gamma, *fit, *misfit; /* at p = 0 gamma is the fit; misfit = gamma - fit */
    double *mass;
} Curves;

Curves curves_new(const CritmassPlan *plan);

/* Inverts the series of each theta. The arrays must differ. */
void invert_series(const CritmassPlan *plan, const double complex *propagator,
                   double complex *inverse);

/* Projects on the identity, fits in (ap)^2, and sets m_c^(n) = m_n - gamma^(n)(0).
 *
 * A counterterm d / beta^n changes gamma^(n) by d and gamma^(n+1) by d times mass_slope, and the
 * sea feels it only at order n + 2. So the lookahead order is corrected exactly for the
 * counterterm that the run lacked. */
void curves_fill(const CritmassPlan *plan, const double complex *inverse, Curves *curves);

#endif
