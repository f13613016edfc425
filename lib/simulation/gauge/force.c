#include "gauge/force.h"

static const int plane_of[DIMENSIONS][DIMENSIONS] = {
    {-1, 0, 1, 3}, {0, -1, 2, 4}, {1, 2, -1, 5}, {3, 4, 5, -1}};

void force_place_near(Force *force, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        force->near[mu] =
            field_place(lattice, arena, ring->algebra, ring->algebra_form, halo_of(BACKWARD + mu));
}

void force_place_far(Force *force, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    for (int nu = 1; nu < DIMENSIONS; nu++) {
        for (int mu = 0; mu < nu; mu++)
            force->far[plane_of[mu][nu]] =
                field_place(lattice, arena, ring->algebra, ring->algebra_form,
                            halo_of(BACKWARD + mu) | halo_of(BACKWARD + nu));
    }
}

/* out = U_mu(x) U_nu(x + mu). */
static void two_links(const Links *links, size_t block, int mu, int nu, Vec *out, Vec *spare)
{
    links->ring.op->mul(&links->ring, out, field_at(&links->link[mu], block),
                        field_neighbour(links->lattice, &links->link[nu], block, mu, spare));
}

/* Links that are neighbours in x or y were read a moment ago, or will be read in order. */
static void prefetch_for_prepare(const Force *force, const Links *links, size_t block,
                                 const Field *extra)
{
    const Lattice *lattice = links->lattice;
    prefetch_round();
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        if (mu != TIME - 1)
            field_prefetch_neighbour(lattice, &links->link[mu], block, TIME - 1);
        else
            field_prefetch_neighbour(lattice, &links->link[mu], block, 1);
        if (mu != TIME)
            field_prefetch_neighbour(lattice, &links->link[mu], block, TIME);
    }
    for (int plane = 0; plane < PLANES; plane++)
        field_prefetch(lattice, &force->far[plane], block);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        field_prefetch(lattice, &force->near[mu], block);
        if (extra && extra != force->near)
            field_prefetch(lattice, &extra[mu], block);
    }
}

static void prepare_block(const Force *force, const Links *links, size_t block, const Field *extra,
                          double *trace)
{
    const Ring *ring = &links->ring;
    Vec *ab = lanes_scratch(3 * ring->group + PLANES * ring->algebra + ring->scalar);
    Vec *dc = ab + ring->group, *spare = dc + ring->group, *near = spare + ring->group;
    Vec *sum = near + PLANES * ring->algebra;
    prefetch_for_prepare(force, links, block + 1, extra);
    for (size_t i = 0; i < ring->scalar; i++)
        sum[i] = lanes_splat(0);
    for (int nu = 1; nu < DIMENSIONS; nu++) {
        for (int mu = 0; mu < nu; mu++) {
            const int plane = plane_of[mu][nu];
            two_links(links, block, mu, nu, ab, spare);
            two_links(links, block, nu, mu, dc, spare);
            ring->op->close_loop(ring, near + plane * ring->algebra,
                                 field_at(&force->far[plane], block), sum, ab, dc);
        }
    }
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        double weight[3];
        const Vec *term[3];
        for (int i = 0; i < 3; i++) {
            const int nu = i < mu ? i : i + 1;
            weight[i] = mu < nu ? force->weight : -force->weight;
            term[i] = near + plane_of[mu][nu] * ring->algebra;
        }
        lanes_combine(field_at(&force->near[mu], block), extra ? field_at(&extra[mu], block) : NULL,
                      weight, term, ring->algebra);
    }
    for (size_t i = 0; trace && i < ring->scalar; i++)
        trace[i] = lattice_block_sum(links->lattice, sum[i]);
}

void force_prepare(Force *force, const Links *links, double scale, const Field *extra,
                   double *trace, size_t stride)
{
    const Lattice *lattice = links->lattice;
    force->weight = scale / (2 * lattice->nc);
    links_send(links, HALO_LATER);
    SWEEP_HALOS (block, lattice)
        prepare_block(force, links, block, extra, trace ? trace + block * stride : NULL);
}

void force_send(const Force *force, const Lattice *lattice)
{
    for (int plane = 0; plane < PLANES; plane++)
        field_send(lattice, &force->far[plane], force->far[plane].room);
}

void force_prefetch(const Force *force, const Links *links, size_t block)
{
    const Lattice *lattice = links->lattice;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        field_prefetch(lattice, &links->link[mu], block);
        field_prefetch(lattice, &force->near[mu], block);
        for (int nu = 0; nu < mu; nu++) {
            field_prefetch_neighbour(lattice, &force->far[plane_of[mu][nu]], block, BACKWARD + nu);
            if (mu == TIME)
                field_prefetch_neighbour(lattice, &force->far[plane_of[mu][nu]], block,
                                         BACKWARD + mu);
        }
    }
}

void force_on_link(const Force *force, const Links *links, size_t block, int mu, Vec *out,
                   Vec *spare)
{
    const Ring *ring = &links->ring;
    double weight[3];
    const Vec *term[3];
    for (int i = 0; i < 3; i++) {
        const int nu = i < mu ? i : i + 1;
        weight[i] = mu > nu ? force->weight : -force->weight;
        term[i] = field_neighbour(links->lattice, &force->far[plane_of[mu][nu]], block,
                                  BACKWARD + nu, spare + (i + 1) * ring->algebra);
    }
    lanes_combine(spare, NULL, weight, term, ring->algebra);
    ring->op->add_conjugate(ring, out, field_at(&force->near[mu], block),
                            field_at(&links->link[mu], block), spare);
}
