/* A joint series is fitted member by member. These take it apart, and put the results together. */
#ifndef NSPT_VOLUME_JOINT_H
#define NSPT_VOLUME_JOINT_H

#include "volume/finitevolume.h"

/* The number of members, which is 0 for plain series. */
size_t joint_members(const Volumes *all);

/* Turns the header of a joint series into that of one member. */
void joint_name_member(Header *header, size_t member);

/* The plain series of one member, whose name is their key "prefix". */
Volumes joint_member(const Volumes *all, size_t member);

/* Takes over the result of each member's fit. Two members are correlated by the noise of the data
 * that they share, and not by the model. */
Coefficients joint_result(const Volumes *all, const VolumeFit *fit, Coefficients *result);

#endif
