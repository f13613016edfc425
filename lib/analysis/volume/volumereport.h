/* The tables and warnings of nspt-volume(1), which describes their columns. */
#ifndef NSPT_VOLUME_VOLUMEREPORT_H
#define NSPT_VOLUME_VOLUMEREPORT_H

#include "volume/finitevolume.h"

/* The series in infinite volume, with the f_n and with the shifts under three other models. Warns
 * of each way in which it is weak. With one_loop its covariance includes the doubts about the
 * running. */
Coefficients volume_result(const VolumeFit *fit);

/* Warns of series for which the model was not made. */
void volume_doubt_input(const Volumes *data);

/* The data and the fitted curve of every order, for the fit of each member, or for one fit if there
 * are no members. */
void volume_write_fits(const VolumeFit *fit, size_t members, const Header *header,
                       const Destination *destination);

/* The result of freebeta.h, as a row for each fit. */
void volume_write_beta(const VolumeFit *fit, size_t count, const Header *header,
                       const Destination *destination);

#endif
