/* The geometry of the lattice, and its division among ranks and vector lanes.
 *
 * Space is cut into equal cells, one to a lane, and a block is the sites that have the same place
 * in their cells. The neighbours of a block are thus a block again, with its lanes permuted if the
 * step leaves the cell. If the extents have too few factors of two, the spare lanes repeat the
 * others.
 *
 * The blocks form a lattice of their own, the size of a cell, of which each rank holds a box. So a
 * block has the same sites and the same arithmetic on any grid of ranks. */
#ifndef NSPT_LATTICE_LATTICE_H
#define NSPT_LATTICE_LATTICE_H

#include "lattice/grid.h"
#include "lattice/twist.h"
#include "series/ring.h"

/* Direction mu = 0 .. 3 is x, y, z, t. A step is mu forwards, or BACKWARD + mu. */
enum { TIME = 3, BACKWARD = 4, STEPS = 8 };

typedef struct {
    uint32_t block; /* counted within the halo of the step if `remote` */
    bool remote;    /* it lies on another rank */
    bool crosses;   /* the step moves the lanes, or passes a twist: see lattice_cross */
    bool wraps;     /* the step leaves the whole lattice in time */
} Neighbour;

typedef struct Crossing Crossing;

typedef struct {
    int extent[DIMENSIONS], nc;
    Twist twist;
    int cuts[DIMENSIONS], cell[DIMENSIONS];         /* extent = cuts x cell; time is not cut */
    int lanes;                                      /* lanes in use: the product of the cuts */
    int ranks, grid[DIMENSIONS], place[DIMENSIONS]; /* place is this rank's in the grid */
    int first[DIMENSIONS], length[DIMENSIONS];      /* its box of blocks, which is never empty */
    size_t slice_blocks, blocks; /* in a time slice of the box, and in all of it; x runs fastest */
    Neighbour (*neighbour)[STEPS];
    Crossing *crossing;
} Lattice;

/* The sizes alone, for one of `ranks` ranks, with nothing allocated. Rank 0 has the largest box.
 * Extents are at least 2. It is a usage error if the ranks form no grid. */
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

/* The rank at another place along mu, in this rank's line of the grid. */
int lattice_rank(const Lattice *lattice, int mu, int place);

/* The rank that holds a global site. Unless `run` is NULL, it is set to a number of sites from that
 * one on, at least 1, that the rank holds too. */
int lattice_owner(const Lattice *lattice, int64_t site, int64_t *run);

/* How many of this rank's blocks apart two are that adjoin along mu. */
size_t lattice_stride(const Lattice *lattice, int mu);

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
