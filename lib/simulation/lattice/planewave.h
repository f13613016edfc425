/* The part of the twisted Fourier transform that lies within one block: the projection on each
 * Gamma, its fine momentum, and the transform across the lanes. What remains is an ordinary
 * transform over the blocks, the same for every lane. */
#ifndef NSPT_LATTICE_PLANEWAVE_H
#define NSPT_LATTICE_PLANEWAVE_H

#include "lattice/lattice.h"

typedef struct PlaneWaves PlaneWaves;

/* theta is the phase of the boundary in time. */
PlaneWaves *planewaves_create(const Lattice *lattice, double theta);
void planewaves_destroy(PlaneWaves *waves);

/* The memory that they take, in vectors. */
size_t planewaves_size(const Lattice *lattice);

/* From one matrix of a block to amplitude[q] for each q < Nc^2, and back times Nc lanes.
 * An amplitude is two vectors that hold (re, im) pairs side by side, as FFTW wants them. */
void planewaves_analyse(const PlaneWaves *waves, size_t block, VecComplex *amplitude,
                        const Vec *matrix);
void planewaves_synthesise(const PlaneWaves *waves, size_t block, Vec *matrix,
                           const VecComplex *amplitude);

/* The momentum of the pair `slot` < LANES of amplitude q, at the frequencies k of the transform
 * over the blocks. Gamma = 1 is q = 0. */
void planewaves_momentum(const PlaneWaves *waves, int q, int slot, const int k[DIMENSIONS],
                         double p[DIMENSIONS]);

#endif
