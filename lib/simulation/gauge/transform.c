#include "gauge/transform.h"

void gauge_transform(const Links *links, const Field *g, const Factor *s, const Field *noise)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    field_send(lattice, g, HALO_LATER);
    SWEEP_HALOS (block, lattice) {
        Vec *left = lanes_scratch(2 * ring->group), *spare = left + ring->group;
        prefetch_round();
        field_prefetch_neighbour(lattice, g, block + 1, TIME);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            field_prefetch(lattice, &links->link[mu], block + 1);
            if (noise)
                field_prefetch(lattice, &noise[mu], block + 1);
        }
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Vec *u = field_at(&links->link[mu], block);
            ring->op->mul(ring, left, field_at(g, block), u);
            ring->op->mul_adj(ring, u, left, field_neighbour(lattice, g, block, mu, spare));
            if (!noise)
                continue;
            ring->op->exp_noise(ring, left, s, field_at(&noise[mu], block));
            ring->op->mul(ring, u, left, u);
        }
    }
}

static void damping_element(const Links *links, const Field *potential, size_t block, double alpha,
                            Vec *g)
{
    const Ring *ring = &links->ring;
    Vec *w = lanes_scratch((DIMENSIONS + 1) * ring->algebra);
    const Vec *ahead[DIMENSIONS], *behind[DIMENSIONS];
    prefetch_round();
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        field_prefetch(links->lattice, &potential[mu], block + 1);
        ahead[mu] = field_at(&potential[mu], block);
        behind[mu] = field_neighbour(links->lattice, &potential[mu], block, BACKWARD + mu,
                                     w + (mu + 1) * ring->algebra);
    }
    for (size_t i = 0, n = ring->algebra; i < n; i++) {
        if (i % 4 == 0)
            prefetch_tick();
        w[i] = ((ahead[0][i] - behind[0][i]) + (ahead[1][i] - behind[1][i])) +
               ((ahead[2][i] - behind[2][i]) + (ahead[3][i] - behind[3][i]));
    }
    ring->op->exp(ring, g, -alpha, w);
}

void gauge_damp(const Links *links, const Field *potential, const Field *g, double alpha)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_send(links->lattice, &potential[mu], halo_of(BACKWARD + mu));
    SWEEP_HALOS (block, links->lattice)
        damping_element(links, potential, block, alpha, field_at(g, block));
}
