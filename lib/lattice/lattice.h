/* The geometry of the lattice, and its division among ranks and vector lanes.
 *
 * Each rank holds a slab of whole time slices. Space is cut into equal cells, one to a lane, and a
 * block is the sites that have the same place in their cells. The neighbours of a block are thus
 * a block again, with its lanes permuted if the step leaves the cell. If the extents have too few
 * factors of two, the spare lanes repeat the others. */
#ifndef NSPT_LATTICE_LATTICE_H
#define NSPT_LATTICE_LATTICE_H

#include "lattice/twist.h"
#include "series/ring.h"

/* Direction mu = 0 .. 3 is x, y, z, t. A step is mu forwards, or BACKWARD + mu. */
enum { DIMENSIONS = 4, TIME = 3, BACKWARD = 4, STEPS = 8 };

typedef struct {
    uint32_t block; /* counted within the halo if `remote` */
    bool remote;    /* it lies on another rank */
    bool crosses;   /* the step leaves the cell, or passes a twist in time: see lattice_cross */
    bool wraps;     /* the step leaves the whole lattice in time */
} Neighbour;

typedef struct Crossing Crossing;

typedef struct {
    int extent[DIMENSIONS], nc;
    Twist twist;
    int ranks, thickness;    /* every slab but the last has `thickness` slices */
    int first_slice, slices; /* this rank's; there may be none */
    int cuts[3], cell[3];    /* extent = cuts x cell in each spatial direction */
    int lanes;               /* lanes in use: the product of the cuts */
    size_t slice_blocks;     /* blocks in a slice, x fastest */
    size_t blocks;           /* blocks on this rank, slice by slice */
    Neighbour (*neighbour)[STEPS];
    Crossing *crossing;
} Lattice;

/* The sizes alone, for one of `ranks` ranks, with nothing allocated. Rank 0 has the thickest slab.
 * Extents are at least 2. */
Lattice lattice_describe(const int extent[DIMENSIONS], int nc, Twist twist, int ranks, int rank);

/* The lattice of this process, with its tables. */
Lattice *lattice_create(const int extent[DIMENSIONS], int nc, Twist twist);
void lattice_destroy(Lattice *lattice);

/* Sites of the whole lattice, and of one time slice. */
int64_t lattice_volume(const Lattice *lattice);
int64_t lattice_slice_volume(const Lattice *lattice);

/* The global coordinates of a lane of a block. */
void lattice_coordinates(const Lattice *lattice, size_t block, int lane, int x[DIMENSIONS]);

/* The global index of a site: x runs fastest, then y, z and t. */
int64_t lattice_site(const Lattice *lattice, const int x[DIMENSIONS]);

/* The block and first lane of a global site on this rank. Lanes lane + k lanes repeat it. */
size_t lattice_locate(const Lattice *lattice, int64_t site, int *lane);

/* Carries `count` matrices, read from a neighbour that `crosses`, into the lanes
 * and across the twist of the block that asked. out may not overlap in. */
void lattice_cross(const Lattice *lattice, int step, Form form, Vec *out, const Vec *in,
                   size_t count);

/* The sum of x over the distinct sites of a block. */
INLINE double lattice_block_sum(const Lattice *lattice, Vec x)
{
    return lanes_sum(x) * lattice->lanes / LANES;
}

/* total[i] = the sum of partial[block count + i] over the blocks of all ranks, for i < count. The
 * order of the additions does not depend on the threads or ranks. Collective. */
void lattice_sum(const Lattice *lattice, double *total, const double *partial, size_t count);

#endif
