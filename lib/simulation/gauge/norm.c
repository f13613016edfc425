#include "gauge/norm.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

/* Adds Tr u^(k) u^(k)+, summed over a block, to square[k - 1]. */
static void add_squares(const Links *links, double *square, const Vec *u)
{
    const size_t size = form_size(FORM_MATRIX, links->ring.nc);
    for (int k = 0; k < links->ring.terms; k++, u += size) {
        Vec sum = lanes_splat(0);
        for (size_t i = 0; i < size; i++)
            sum += u[i] * u[i];
        square[k] += lattice_block_sum(links->lattice, sum);
    }
}

void links_norms(const Links *links, double *norm)
{
    const Lattice *lattice = links->lattice;
    const size_t terms = links->ring.terms, count = 2 * terms;
    double *by_block = xcalloc(lattice->blocks, count * sizeof *by_block);
    SWEEP (block, lattice->blocks) {
        Vec *defect = lanes_scratch(links->ring.group);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const Vec *u = field_at(&links->link[mu], block);
            series_defect(&links->ring, defect, u);
            add_squares(links, by_block + block * count, u);
            add_squares(links, by_block + block * count + terms, defect);
        }
    }
    lattice_sum(lattice, norm, by_block, count);
    free(by_block);
    const double rows = (double)DIMENSIONS * lattice->nc * (double)lattice_volume(lattice);
    for (size_t i = 0; i < count; i++)
        norm[i] = sqrt(norm[i] / rows);
}

Vec packed_overlap(int nc, const Vec *x, const Vec *y)
{
    Vec sum = lanes_splat(0);
    for (int i = 0; i < nc; i++) {
        for (int j = 0; j < nc; j++)
            sum += (i == j ? 1.0 : 2.0) * *x++ * *y++;
    }
    return sum;
}
