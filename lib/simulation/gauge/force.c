#include "gauge/force.h"

static const int plane_of[DIMENSIONS][DIMENSIONS] = {
    {-1, 0, 1, 3}, {0, -1, 2, 4}, {1, 2, -1, 5}, {3, 4, 5, -1}};

void force_place_near(Force *force, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        force->near[mu] =
            field_place(lattice, arena, ring->algebra, ring->algebra_form, halo_of(BACKWARD + mu));
}

void force_place_far(Force *force, GaugeAction action, const Lattice *lattice, Arena *arena,
                     const Ring *ring)
{
    force->action = action;
    for (int nu = 1; nu < DIMENSIONS; nu++) {
        for (int mu = 0; mu < nu; mu++) {
            Field *b = &force->far[0][plane_of[mu][nu]], *c = &force->far[1][plane_of[mu][nu]];
            const Halo of_b = halo_of(BACKWARD + mu), of_c = halo_of(BACKWARD + nu);
            *b = *c = field_place(lattice, arena, ring->algebra, ring->algebra_form,
                                  action.c1 == 0 ? of_b | of_c : of_b);
            if (action.c1 != 0)
                *c = field_place(lattice, arena, ring->algebra, ring->algebra_form, of_c);
        }
    }
    if (action.c1 != 0)
        staples_place(&force->staples, lattice, arena, ring);
}

/* Links that are neighbours in x or y were read a moment ago, or will be read in order. */
void force_prefetch_plaquettes(const Force *force, const Links *links, size_t block,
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
        field_prefetch(lattice, &force->far[0][plane], block);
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
    Vec *room = lanes_scratch(PLAQUETTE_ROOM * ring->group + PLANES * ring->algebra + ring->scalar);
    Vec *near = room + PLAQUETTE_ROOM * ring->group, *sum = near + PLANES * ring->algebra;
    force_prefetch_plaquettes(force, links, block + 1, extra);
    for (size_t i = 0; i < ring->scalar; i++)
        sum[i] = lanes_splat(0);
    for (int nu = 1; nu < DIMENSIONS; nu++) {
        for (int mu = 0; mu < nu; mu++) {
            const int plane = plane_of[mu][nu];
            const Plaquette p = plaquette_at(links, block, mu, nu, room);
            ring->op->close_loop(ring, near + plane * ring->algebra,
                                 field_at(&force->far[0][plane], block), sum, p.ab, p.dc);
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
    const double c0 = gauge_action_c0(force->action), ratio = force->action.c1 / c0;
    force->weight = c0 * scale / (2 * lattice->nc);
    links_send(links, HALO_LATER);
    SWEEP_HALOS (block, lattice)
        prepare_block(force, links, block, extra, trace ? trace + block * stride : NULL);
    for (int nu = 1; ratio != 0 && nu < DIMENSIONS; nu++) {
        for (int mu = 0; mu < nu; mu++) {
            const int plane = plane_of[mu][nu];
            rectangles_add(&force->staples, links, mu, nu,
                           &(RectangleForce){&force->near[mu], &force->near[nu],
                                             &force->far[0][plane], &force->far[1][plane],
                                             ratio * force->weight, ratio});
        }
    }
}

void force_send(const Force *force, const Lattice *lattice)
{
    for (int link = 0; link <= (force->action.c1 != 0); link++) {
        for (const Field *far = force->far[link]; far < force->far[link] + PLANES; far++)
            field_send(lattice, far, far->room);
    }
}

void force_prefetch(const Force *force, const Links *links, size_t block)
{
    const Lattice *lattice = links->lattice;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        field_prefetch(lattice, &links->link[mu], block);
        field_prefetch(lattice, &force->near[mu], block);
        for (int nu = 0; nu < mu; nu++) {
            field_prefetch_neighbour(lattice, &force->far[0][plane_of[mu][nu]], block,
                                     BACKWARD + nu);
            if (mu == TIME || force->action.c1 != 0)
                field_prefetch_neighbour(lattice, &force->far[1][plane_of[mu][nu]], block,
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
        term[i] = field_neighbour(links->lattice, &force->far[mu < nu][plane_of[mu][nu]], block,
                                  BACKWARD + nu, spare + (i + 1) * ring->algebra);
    }
    lanes_combine(spare, NULL, weight, term, ring->algebra);
    ring->op->add_conjugate(ring, out, field_at(&force->near[mu], block),
                            field_at(&links->link[mu], block), spare);
}
