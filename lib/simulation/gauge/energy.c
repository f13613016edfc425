/* Each plaquette is formed once, as in force.h, and seen from two of its corners: near(x) at x, and
 * far(x) at x + mu + nu. The four leaves of the clover at x are then
 *
 *     near(x),   far(x - mu - nu),   U_nu(x) far(x - mu) U_nu(x)^+,   U_mu(x) far(x - nu)
 * U_mu(x)^+.
 */
#include "gauge/energy.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "gauge/norm.h"

/* For one plane, mu < nu. */
typedef struct {
    Field near, far, behind; /* behind(x) = far(x - mu) */
} Leaves;

static Leaves place(const Lattice *lattice, Arena *arena, const Ring *ring)
{
    Leaves leaves;
    leaves.near = field_place(lattice, arena, ring->algebra, FORM_PACKED, HALO_NONE);
    leaves.far = field_place(lattice, arena, ring->algebra, FORM_PACKED, HALO_EARLIER);
    leaves.behind = field_place(lattice, arena, ring->algebra, FORM_PACKED, HALO_EARLIER);
    return leaves;
}

size_t energy_density_size(const Lattice *lattice, const Ring *ring)
{
    Arena arena = {0};
    place(lattice, &arena, ring);
    return arena.most;
}

static void add_plaquette(const Leaves *leaves, const Links *links, size_t block, int mu, int nu,
                          double *energy)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    const Field *u = links->link;
    Vec *ab = lanes_scratch(3 * ring->group + ring->scalar), *dc = ab + ring->group;
    Vec *spare = dc + ring->group, *trace = spare + ring->group;
    memset(trace, 0, ring->scalar * sizeof(Vec));
    ring->op->mul(ring, ab, field_at(&u[mu], block),
                  field_neighbour(lattice, &u[nu], block, mu, spare));
    ring->op->mul(ring, dc, field_at(&u[nu], block),
                  field_neighbour(lattice, &u[mu], block, nu, spare));
    ring->op->close_loop(ring, field_at(&leaves->near, block), field_at(&leaves->far, block), trace,
                         ab, dc);
    for (int n = 0; n < ring->terms / 2; n++)
        energy[n] -= 2 * lattice_block_sum(lattice, trace[2 * n + 1]);
}

static void add_clover(const Leaves *leaves, const Links *links, size_t block, int mu, int nu,
                       double *energy)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    const size_t size = form_size(FORM_PACKED, ring->nc);
    Vec *sum = lanes_scratch(3 * ring->algebra), *two = sum + ring->algebra;
    Vec *spare = two + ring->algebra;
    ring->op->add_conjugate(ring, two, field_at(&leaves->near, block),
                            field_at(&links->link[nu], block), field_at(&leaves->behind, block));
    ring->op->add_conjugate(ring, sum, two, field_at(&links->link[mu], block),
                            field_neighbour(lattice, &leaves->far, block, BACKWARD + nu, spare));
    lanes_add(sum, 1, field_neighbour(lattice, &leaves->behind, block, BACKWARD + nu, spare),
              ring->algebra);
    for (int n = 0; n < ring->terms / 2; n++) {
        Vec square = lanes_splat(0);
        for (int k = 0; k <= 2 * n; k++)
            square += packed_overlap(ring->nc, sum + k * size, sum + (2 * n - k) * size);
        energy[n] += lattice_block_sum(lattice, square) / 16;
    }
}

static void add_plane(const Leaves *leaves, const Links *links, int mu, int nu, double *by_block)
{
    const Lattice *lattice = links->lattice;
    const size_t terms = links->ring.terms, width = leaves->far.width;
    SWEEP_HALOS (block, lattice)
        add_plaquette(leaves, links, block, mu, nu, by_block + block * terms);
    field_exchange(lattice, &leaves->far, halo_of(BACKWARD + mu) | halo_of(BACKWARD + nu));
    SWEEP (block, lattice->blocks)
        memcpy(field_at(&leaves->behind, block),
               field_neighbour(lattice, &leaves->far, block, BACKWARD + mu, lanes_scratch(width)),
               width * sizeof(Vec));
    field_exchange(lattice, &leaves->behind, halo_of(BACKWARD + nu));
    SWEEP (block, lattice->blocks)
        add_clover(leaves, links, block, mu, nu, by_block + block * terms + terms / 2);
}

void energy_density(const Links *links, double *energy)
{
    const Lattice *lattice = links->lattice;
    const size_t terms = links->ring.terms;
    Arena arena = {.base = lanes_alloc(energy_density_size(lattice, &links->ring))};
    const Leaves leaves = place(lattice, &arena, &links->ring);
    double *by_block = xcalloc(lattice->blocks, terms * sizeof *by_block);
    links_send(links, HALO_LATER);
    for (int mu = 0; mu < TIME; mu++) {
        for (int nu = mu + 1; nu < DIMENSIONS; nu++)
            add_plane(&leaves, links, mu, nu, by_block);
    }
    lattice_sum(lattice, energy, by_block, terms);
    for (size_t i = 0; i < terms; i++)
        energy[i] /= (double)lattice_volume(lattice);
    free(by_block);
    free(arena.base);
}
