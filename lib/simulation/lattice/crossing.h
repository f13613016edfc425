/* The tables behind lattice_cross. */
#ifndef NSPT_LATTICE_CROSSING_H
#define NSPT_LATTICE_CROSSING_H

#include "lattice/lattice.h"

/* One table for each step, in one allocation. */
Crossing *crossing_create(const Lattice *lattice);

/* The cell of a lane along mu, and how many lanes apart two cells are that adjoin along mu. */
int lane_cell(const Lattice *lattice, int lane, int mu);
int lane_stride(const Lattice *lattice, int mu);

#endif
