#include "fit/gaussian.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "fit/eigen.h"
#include "fit/generator.h"

struct Gaussian {
    size_t n;
    gsl_rng *rng;
    double *mean, *sigma;
    double *root; /* the symmetric square root of the correlation matrix */
};

/* GSL's multivariate Gaussian wants a Cholesky factor, which a singular matrix lacks. The
 * symmetric root is also unique, so the samples do not depend on LAPACK's choice of signs. */
static bool take_root(Gaussian *g, const double *covariance)
{
    const size_t n = g->n;
    double *vectors = xcalloc(n * n + n, sizeof *vectors), *lambda = vectors + n * n;
    bool valid = true;
    for (size_t i = 0; i < n; i++)
        valid = valid && covariance[i * n + i] >= 0;
    correlation_of(n, covariance, g->sigma, vectors);
    valid = valid && eigen_decompose(n, vectors, lambda);
    for (size_t k = 0; k < n && valid; k++) {
        valid = lambda[k] > -1e-8;
        lambda[k] = sqrt(fmax(lambda[k], 0));
    }
    if (valid)
        eigen_compose(n, vectors, lambda, 0, g->root);
    free(vectors);
    return valid;
}

Gaussian *gaussian_new(size_t n, const double *mean, const double *covariance, uint64_t seed)
{
    Gaussian *g = xcalloc(1, sizeof *g);
    g->n = n;
    g->rng = generator_new(seed);
    g->mean = xcalloc(2 * n + n * n, sizeof *g->mean);
    g->sigma = g->mean + n;
    g->root = g->sigma + n;
    memcpy(g->mean, mean, n * sizeof *mean);
    if (take_root(g, covariance))
        return g;
    gaussian_free(g);
    return NULL;
}

void gaussian_draw(Gaussian *gaussian, double *sample)
{
    const size_t n = gaussian->n;
    memset(sample, 0, n * sizeof *sample);
    for (size_t k = 0; k < n; k++) {
        const double z = gsl_ran_gaussian_ziggurat(gaussian->rng, 1);
        for (size_t i = 0; i < n; i++)
            sample[i] += z * gaussian->root[k * n + i];
    }
    for (size_t i = 0; i < n; i++)
        sample[i] = gaussian->mean[i] + gaussian->sigma[i] * sample[i];
}

void gaussian_free(Gaussian *gaussian)
{
    if (!gaussian)
        return;
    gsl_rng_free(gaussian->rng);
    free(gaussian->mean);
    free(gaussian);
}
