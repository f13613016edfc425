#include "gauge/energy.h"

#include <stdlib.h>

#include "cli/alloc.h"
#include "gauge/leaves.h"
#include "gauge/norm.h"

size_t energy_density_size(const Lattice *lattice, const Ring *ring)
{
    Arena arena = {0};
    leaves_place(lattice, &arena, ring);
    return arena.most;
}

static void add_block(const Links *links, const double *trace, const Vec *sum, double *energy)
{
    const Ring *ring = &links->ring;
    const size_t size = form_size(FORM_PACKED, ring->nc);
    for (int n = 0; n < ring->terms / 2; n++) {
        Vec square = lanes_splat(0);
        for (int k = 0; k <= 2 * n; k++)
            square += packed_overlap(ring->nc, sum + k * size, sum + (2 * n - k) * size);
        energy[n] -= 2 * trace[2 * n + 1];
        energy[ring->terms / 2 + n] += lattice_block_sum(links->lattice, square) / 16;
    }
}

void energy_density(const Links *links, double *energy)
{
    const Lattice *lattice = links->lattice;
    const size_t terms = links->ring.terms;
    Arena arena = {.base = lanes_alloc(energy_density_size(lattice, &links->ring))};
    const Leaves leaves = leaves_place(lattice, &arena, &links->ring);
    double *by_block = xcalloc(2 * lattice->blocks, terms * sizeof *by_block);
    double *trace = by_block + lattice->blocks * terms;
    links_send(links, HALO_LATER);
    for (int mu = 0; mu < TIME; mu++) {
        for (int nu = mu + 1; nu < DIMENSIONS; nu++) {
            leaves_form(&leaves, links, mu, nu, trace);
            SWEEP (block, lattice->blocks) {
                prefetch_round();
                add_block(links, trace + block * terms, leaves_sum(&leaves, links, block, mu, nu),
                          by_block + block * terms);
            }
        }
    }
    lattice_sum(lattice, energy, by_block, terms);
    for (size_t i = 0; i < terms; i++)
        energy[i] /= (double)lattice_volume(lattice);
    free(by_block);
    free(arena.base);
}
