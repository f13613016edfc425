/* The tables and warnings of nspt-volume(1), which describes their columns. */
#ifndef NSPT_VOLUME_VOLUMEREPORT_H
#define NSPT_VOLUME_VOLUMEREPORT_H

#include "volume/finitevolume.h"

/* The series in infinite volume, with the f_n and with the shifts under three other models. Warns
 * of each way in which it is weak. */
Coefficients volume_result(const VolumeFit *fit);

/* The data and the fitted curve of every order. */
void volume_write_fits(const VolumeFit *fit, const Header *header, const Destination *destination);

#endif
