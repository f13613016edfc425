#include "volume/logarithms.h"

#include <math.h>
#include <stdlib.h>

#include "oneloop/loops.h"
#include "theory/observable.h"

/* t_k for Wilson's action with no sea. From t_2 on they are taken to grow as the plaquette does. */
static double gluon_matching(int64_t nc, int k)
{
    const double t2 = matching_coefficient((Theory){.nc = nc}, 1) * pow(2.0 * (double)nc, 2);
    return t2 * pow(oneloop_p2_gluon((int)nc) / oneloop_p1_gluon((int)nc), k - 2);
}

/* The part of b_0 that the sea takes away. */
static double screening(Theory theory)
{
    return 1 - running_coefficient(theory, 0) / running_coefficient((Theory){.nc = theory.nc}, 0);
}

/* The natural size of what is not known of b_k, from its term (1 - k) b_0 t_k. With no guess, the
 * sea must not make that small, since the other terms remain. */
static double natural_size(const Volumes *data, int k, bool guessed)
{
    const Theory theory = data->theory;
    const double b0 = running_coefficient(theory, 0), screened = screening(theory);
    if (k < 2)
        return running_coefficient(theory, k);
    const double csw = strtod(key_value(&data->header, "sea-csw"), NULL);
    const double sea = screened * (beta_terms_known(theory) > 2 ? 1 : 1 + 4 * csw * csw);
    const double part = !guessed ? 1 / (1 - screened) : hypot((k - 2) / 3.0, sea);
    return part * (1 - k) * b0 * gluon_matching(theory.nc, k);
}

void running_guess(const Volumes *data, VolumeModel *model)
{
    if (data->theory.improved || model->beta_terms < beta_terms_known(data->theory))
        return;
    Theory theory = data->theory;
    const double to_beta = 2.0 * (double)theory.nc, gluons = gluon_matching(theory.nc, 2);
    if (beta_terms_known(theory) < MOST_BETA_TERMS) {
        theory.sea_loops = MOST_MSBAR_LOOPS;
        theory.sea_t[1] = -screening(theory) * gluons / to_beta / to_beta;
    }
    const double t1 = matching_coefficient(theory, 0) * to_beta;
    const double t2 = matching_coefficient(theory, 1) * to_beta * to_beta;
    const double t3 = gluon_matching(theory.nc, 3) * t2 / gluons;
    const double b0 = running_coefficient(theory, 0), b1 = running_coefficient(theory, 1);
    const double b2 = running_coefficient(theory, 2), msbar = b2 - b1 * t1 + b0 * t2;
    model->guess[2] = model->beta_terms > 2 ? 0 : b2;
    model->guess[3] = 2 * msbar * t1 + b1 * t1 * t1 - 2 * b0 * t3;
}

size_t running_doubts(const Volumes *data, VolumeModel model,
                      VolumeModel other[MOST_RUNNING_DOUBTS])
{
    size_t count = 0;
    for (int k = model.beta_terms; k < RUNNING_TERMS; k++) {
        other[count] = model;
        other[count++].guess[k] += natural_size(data, k, model.guess[k] != 0);
    }
    if (model.dimension[0] != DIMENSION_SELF_ENERGY) {
        other[count] = model;
        other[count++].anomaly = 0.5;
    }
    return count;
}

VolumeFit volume_fit_again(const VolumeFit *fit, VolumeModel model)
{
    VolumeFit other;
    if (!volume_fit(&other, fit->data, model))
        cli_fail("%sthe data cannot fix the fit with another running; remove the highest orders",
                 fit->data->label);
    return other;
}

const char *running_column(VolumeModel model, size_t doubt)
{
    static const char *const name[MOST_RUNNING_DOUBTS] = {"move_b0", "move_b1", "move_b2",
                                                          "move_b3", "move_b4", "move_anomaly"};
    return name[(size_t)model.beta_terms + doubt];
}
