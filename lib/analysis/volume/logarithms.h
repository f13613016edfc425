/* What is not known of the logarithms of L: the higher terms of the beta function, which
 * ope/normalisation.h shares, and the anomalous dimensions of a quark's artefacts. With the t_k of
 * msbar.h in powers of 1/beta, and the B_k of the MS-bar scheme,
 *
 *     b_2 = B_2 + b_1 t_1 - b_0 t_2,    b_3 = B_3 + 2 B_2 t_1 + b_1 t_1^2 - 2 b_0 t_3,
 *
 * where B_3 is negligible. nspt-volume(1) argues for the sizes of the unknown t_k. */
#ifndef NSPT_VOLUME_LOGARITHMS_H
#define NSPT_VOLUME_LOGARITHMS_H

#include "volume/finitevolume.h"

enum { MOST_RUNNING_DOUBTS = RUNNING_TERMS + 1 };

/* Guesses b_3, and b_2 if it is unknown, for Wilson's gauge action and a model with all the known
 * terms. */
void running_guess(const Volumes *data, VolumeModel *model);

/* The models in which one unknown has moved by its natural size. Returns their number. */
size_t running_doubts(const Volumes *data, VolumeModel model,
                      VolumeModel other[MOST_RUNNING_DOUBTS]);

/* The same data with another running. Fails if they do not fix that fit. */
VolumeFit volume_fit_again(const VolumeFit *fit, VolumeModel model);

/* The column of a series that has its move under one of those. */
const char *running_column(VolumeModel model, size_t doubt);

#endif
