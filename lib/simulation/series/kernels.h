/* What each compilation of the kernels for one Nc offers to ring.c. */
#ifndef NSPT_SERIES_KERNELS_H
#define NSPT_SERIES_KERNELS_H

#include "series/ring.h"

#define PASTE(name, nc) name##_nc##nc
#define WITH_NC(name, nc) PASTE(name, nc)

typedef struct {
    void (*defect)(int terms, Vec *d, const Vec *u);
    void (*log)(int terms, Vec *x, const Vec *u);
} GroupOps;

#define DECLARE_KERNELS(nc)                                               \
    extern const RingOps WITH_NC(direct_ops, nc), WITH_NC(point_ops, nc); \
    extern const GroupOps WITH_NC(group_ops, nc);                         \
    void WITH_NC(direct_reunitarise, nc)(const Ring *ring, Vec *u);       \
    void WITH_NC(direct_exp, nc)(const Ring *ring, Vec *u, double scale, const Vec *x);
FOR_EACH_NC(DECLARE_KERNELS)

#endif
