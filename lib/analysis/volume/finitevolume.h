/* The finite-volume OPE (Bali, Bauer and Pineda, arXiv:1401.7999), and its fit:
 *
 *     P(L) = sum_n p_n beta^-(n+1) - sum_d C(beta)/L^d sum_n f_n^(d) alpha(1/La)^(n+1).
 *
 * C is the C_G of theory/running.h if the first dimension d is 4 and the gauge action is
 * Wilson's, and else 1. The running turns each f_n into logarithms of L at all higher orders. The
 * model is linear in p_n and f_n.
 *
 * The doubts of volumes.h are further terms. Their factors have a prior of 0 +- 1, which varies
 * smoothly with the order. */
#ifndef NSPT_VOLUME_FINITEVOLUME_H
#define NSPT_VOLUME_FINITEVOLUME_H

#include "cli/value.h"
#include "volume/volumes.h"

enum { MOST_DIMENSIONS = 2, RUNNING_TERMS = MOST_BETA_TERMS + 2 };

typedef struct {
    int least_size; /* smaller lattices are left out */
    int beta_terms; /* in the running and in C */
    size_t dimensions;
    int dimension[MOST_DIMENSIONS];
    const double *known; /* NULL, or MAX_ORDER values at which to fix the p_n, with NaN for none */
    double guess[RUNNING_TERMS]; /* added to the b_k, which are 0 from beta_terms on */
    double anomaly; /* the effect of the volume has this power of alpha(1/La)/alpha as a factor */
} VolumeModel;

/* The b_k of theory/running.h in that model. */
static inline double model_running(const VolumeModel *model, Theory theory, int k)
{
    return (k < model->beta_terms ? running_coefficient(theory, k) : 0) + model->guess[k];
}

typedef struct {
    const Volumes *data;
    VolumeModel model;
    size_t volumes;                  /* the first so many are used */
    size_t sizes;                    /* the different L among them */
    size_t orders;                   /* that have as many sizes as unknowns */
    size_t stride;                   /* parameter n stride is p_n, and the f_n^(d) follow it */
    long double *value, *covariance; /* that of the noise and the doubts together */
    long double *slope;
    double chi2, dof; /* scaled so that chi2 has the mean dof and the variance 2 dof */
    size_t points;    /* the noisy ones and the priors, if there is any dof */
    long double *residual, *scatter; /* over their sigmas, and the covariance of that */
} VolumeFit;

/* Fits all orders at once, with smoothed weights 1/error^2 (see nspt-volume(1)), and propagates the
 * covariance of each volume. Its inverse would take the noise of the estimate for precision. A
 * coefficient with no error is a constraint, unless larger lattices have already fixed all the
 * unknowns of its order. With Wilson's action the plaquette's p_0 is the same in any volume, so it
 * has f_0 = 0. False, with nothing to free, if the data do not fix the parameters. */
bool volume_fit(VolumeFit *fit, const Volumes *data, VolumeModel model);
void volume_fit_free(VolumeFit *fit);

/* What the column "bias" of the series does to each p_n. False unless all the volumes give one. */
bool volume_fit_bias(const VolumeFit *fit, double *bias);

/* The derivatives of p_n by the noisy orders of a volume. The doubts' priors count as the volumes
 * that follow the last one used. */
const long double *volume_fit_slopes(const VolumeFit *fit, size_t n, size_t volume);

/* The part of the variance of p_n that comes from the volumes `first` to below `end`. */
long double volume_fit_variance(const VolumeFit *fit, size_t n, size_t first, size_t end);

/* The error of a parameter. */
double volume_fit_error(const VolumeFit *fit, size_t parameter);

/* The fitted p_n(L) and their errors for all orders. L may be fractional or infinite. */
void volume_fit_curve(const VolumeFit *fit, double size, double *value, double *error);

/* The scalar product. */
long double long_dot(size_t n, const long double *a, const long double *b);

#endif
