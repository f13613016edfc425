#include "ope/growth.h"

#include <math.h>

#include "coefficients/covariance.h"
#include "theory/observable.h"

GrowthRatio growth_ratio(const Coefficients *series, size_t i)
{
    const long double below = series->value[i - 1], ratio = series->value[i] / below;
    const long double noise = covariance_of(series, i - 1, i - 1);
    const long double variance = covariance_of(series, i, i) -
                                 2 * ratio * covariance_of(series, i, i - 1) +
                                 ratio * ratio * noise;
    return (GrowthRatio){
        .value = (double)(ratio / series->n[i]),
        .error = (double)(sqrtl(fmaxl(variance, 0)) / (fabsl(below) * series->n[i])),
        .weak = fabsl(below) < 3 * sqrtl(noise),
    };
}

/* d b. */
static double exponent(Theory theory, int dimension)
{
    return dimension * beta_coefficient(theory, 1) / (2 * pow(beta_coefficient(theory, 0), 2));
}

long double renormalon_coefficient(Theory theory, int dimension, int n)
{
    long double p = coupling_scale(COUPLING_ALPHA, (double)theory.nc);
    for (int k = 1; k <= n; k++)
        p *= k * renormalon_ratio(theory, dimension, k);
    return p;
}

double renormalon_correction(Theory theory, int dimension, int n)
{
    const double db = exponent(theory, dimension), beta0 = beta_coefficient(theory, 0);
    const double c = db * db -
                     dimension * dimension * beta_coefficient(theory, 2) / (4 * pow(beta0, 3)) -
                     (dimension == DIMENSION_PLAQUETTE ? db : 0);
    return 1 + c / (n + db);
}

int predicted_order(Theory theory, int dimension, double beta)
{
    const double n = beta / renormalon_limit(theory, dimension) - exponent(theory, dimension);
    return (int)fmin(fmax(n, 0), 1e5);
}

double predicted_beta(Theory theory, int dimension, int nbar)
{
    const double beta =
        renormalon_limit(theory, dimension) * (nbar + 0.5 + exponent(theory, dimension));
    const double scale = pow(10, fmax(2 - floor(log10(beta)), 0));
    return round(beta * scale) / scale;
}
