/* Extrapolation to zero fermion mass. Every polynomial from degree 1 to max_degree is fitted to
 * every range of lightest masses that leaves a degree of freedom, and a recipe makes one result. */
#ifndef NSPT_OPE_CHIRAL_H
#define NSPT_OPE_CHIRAL_H

#include <stdbool.h>
#include <stddef.h>

#include "ope/montecarlo.h"
#include "table/table.h"

enum { CHIRAL_MAX_DEGREE = 3, CHIRAL_MAX_MASSES = 256, CHIRAL_QUICK_ROWS = 8192 };

typedef enum {
    /* The fit of least chi2/dof. Its error is its own, or if that is larger the root mean square of
     * the errors and distances of all fits, with Akaike's weights. */
    RECIPE_BEST,
    /* The midpoint of the fits with chi2/dof up to the threshold. Its error is their largest error
     * and half their range, in quadrature. */
    RECIPE_ENVELOPE
} Recipe;

typedef struct {
    Recipe recipe;
    int max_degree;
    double threshold;
} ChiralSettings;

/* One quantity at one beta, by rising mass. */
typedef struct {
    size_t count;
    double mass[CHIRAL_MAX_MASSES], value[CHIRAL_MAX_MASSES], error[CHIRAL_MAX_MASSES];
} MassScan;

typedef struct {
    double value, error;
    double spread; /* the furthest that a fit within the threshold lies from the value */
    /* The fit of least chi2/dof, under either recipe. */
    int degree;
    size_t points, dof, spare; /* as in Fit */
    double chi2dof, coefficient[CHIRAL_MAX_DEGREE + 1];
    double fit_error; /* its own at zero mass, times sqrt(chi2/dof) if that is above 1 */
    double variance[2 * CHIRAL_MAX_DEGREE + 1]; /* a polynomial in the mass too; not rescaled */
} ChiralLimit;

/* The best polynomial at a mass. Writes its own error too. */
double chiral_curve(const ChiralLimit *limit, double mass, double *error);

/* Whether good fits lie over three errors away. The best fit is then often of too low a degree. */
bool chiral_depends_on_fit(const ChiralLimit *limit);

/* With two masses alone it is the line through them. False if there are fewer, or if the envelope
 * holds no fit. */
bool chiral_limit(const MassScan *scan, ChiralSettings settings, ChiralLimit *limit, Error *error);

typedef struct {
    double beta;
    MassScan scan[QUANTITIES];
    ChiralLimit limit[QUANTITIES];
} ChiralRow;

/* Extrapolates each beta of a table with the columns "beta mass w11 w11_error r0 r0_error".
 * Returns a new array by rising beta. Fails on bad rows, and warns of poor fits. */
ChiralRow *chiral_extrapolate(const Table *mc, ChiralSettings settings, size_t *count);

#endif
