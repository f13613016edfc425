/* The work of clover.c on one block, compiled for each Nc. */
#ifndef NSPT_FERMION_CORNERS_H
#define NSPT_FERMION_CORNERS_H

#include "fermion/clover.h"
#include "series/kernels.h"

/* One plane, and the entry value[s] at (s, column[s]) in each row of gamma_mu gamma_nu. */
typedef struct {
    int mu, nu, column[SPINS_MAX];
    double complex value[SPINS_MAX];
} Plane;

typedef struct {
    const Insertions *work;
    const Links *links;
    const Source *source;
    const Field *psi, *force;
    double weight, contact;
} CloverDrift;

typedef struct {
    /* Adds the plane's share to the entries, from the sum of its leaves. */
    void (*add_plane)(const Clover *clover, const Plane *plane, const Vec *leaves, size_t block);
    /* Sets X. */
    void (*pair)(const CloverDrift *drift, const Plane *plane, size_t block);
    /* Adds to the force on the links a and d of the plaquette, and sets `far`. */
    void (*insert)(const CloverDrift *drift, const Plane *plane, size_t block);
} CornerKernels;

#define DECLARE_CORNERS(nc) extern const CornerKernels WITH_NC(corner_kernels, nc);
FOR_EACH_NC(DECLARE_CORNERS)

#endif
