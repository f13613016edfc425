#include "gauge/leaves.h"

#include <string.h>

Leaves leaves_place(const Lattice *lattice, Arena *arena, const Ring *ring)
{
    Leaves leaves;
    leaves.near = field_place(lattice, arena, ring->algebra, FORM_PACKED, HALO_NONE);
    leaves.far = field_place(lattice, arena, ring->algebra, FORM_PACKED, HALO_EARLIER);
    leaves.behind = field_place(lattice, arena, ring->algebra, FORM_PACKED, HALO_EARLIER);
    return leaves;
}

void leaves_form(const Leaves *leaves, const Links *links, int mu, int nu, double *trace)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    SWEEP_HALOS (block, lattice) {
        Vec *sum = lanes_scratch(ring->scalar + PLAQUETTE_ROOM * links->link->width);
        memset(sum, 0, ring->scalar * sizeof(Vec));
        plaquette_prefetch(links, block + 1, mu, nu);
        field_prefetch(lattice, &leaves->near, block + 1);
        field_prefetch(lattice, &leaves->far, block + 1);
        const Plaquette p = plaquette_at(links, block, mu, nu, sum + ring->scalar);
        ring->op->close_loop(ring, field_at(&leaves->near, block), field_at(&leaves->far, block),
                             sum, p.ab, p.dc);
        for (size_t k = 0; trace && k < ring->scalar; k++)
            trace[block * ring->scalar + k] = lattice_block_sum(lattice, sum[k]);
    }
    field_exchange(lattice, &leaves->far, halo_of(BACKWARD + mu) | halo_of(BACKWARD + nu));
    field_shift(lattice, &leaves->behind, &leaves->far, BACKWARD + mu);
    field_exchange(lattice, &leaves->behind, halo_of(BACKWARD + nu));
}

const Vec *leaves_sum(const Leaves *leaves, const Links *links, size_t block, int mu, int nu)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    Vec *sum = lanes_scratch(3 * ring->algebra), *two = sum + ring->algebra;
    Vec *spare = two + ring->algebra;
    field_prefetch(lattice, &leaves->near, block + 1);
    field_prefetch(lattice, &leaves->behind, block + 1);
    field_prefetch_neighbour(lattice, &leaves->far, block + 1, BACKWARD + nu);
    field_prefetch(lattice, &links->link[mu], block + 1);
    field_prefetch(lattice, &links->link[nu], block + 1);
    ring->op->add_conjugate(ring, two, field_at(&leaves->near, block),
                            field_at(&links->link[nu], block), field_at(&leaves->behind, block));
    ring->op->add_conjugate(ring, sum, two, field_at(&links->link[mu], block),
                            field_neighbour(lattice, &leaves->far, block, BACKWARD + nu, spare));
    lanes_add(sum, 1, field_neighbour(lattice, &leaves->behind, block, BACKWARD + nu, spare),
              ring->algebra);
    return sum;
}
