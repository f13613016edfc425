#include "gauge/norm.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

static void defect_squares(const Links *links, size_t block, double *square)
{
    const Ring *ring = &links->ring;
    Vec *room = lanes_scratch(DIMENSIONS * ring->group);
    Links defects = *links; /* a field of one block */
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        defects.link[mu].data = room + mu * ring->group;
        series_defect(ring, defects.link[mu].data, field_at(&links->link[mu], block));
    }
    links_block_squares(&defects, 0, square);
}

void links_norms(const Links *links, double *norm)
{
    const Lattice *lattice = links->lattice;
    const size_t terms = links->ring.terms, count = 2 * terms;
    double *by_block = xcalloc(lattice->blocks, count * sizeof *by_block);
    SWEEP (block, lattice->blocks) {
        links_block_squares(links, block, by_block + block * count);
        defect_squares(links, block, by_block + block * count + terms);
    }
    lattice_sum(lattice, norm, by_block, count);
    free(by_block);
    const double rows = (double)DIMENSIONS * lattice->nc * (double)lattice_volume(lattice);
    for (size_t i = 0; i < count; i++)
        norm[i] = sqrt(norm[i] / rows);
}
