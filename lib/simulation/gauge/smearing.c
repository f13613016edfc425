#include "gauge/smearing.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "gauge/flow.h"
#include "machine/stopwatch.h"

void smearing_place(Smearing *smearing, Stout stout, const Lattice *lattice, Arena *arena,
                    Ring ring, const Links *links, bool reversible)
{
    smearing->stout = stout;
    smearing->reversible = reversible;
    if (stout.steps == 0)
        return;
    smearing->links = links ? *links : links_place(lattice, arena, ring);
    flow_place(&smearing->force, lattice, arena, &ring);
    for (int step = 0; reversible && step < stout.steps; step++) {
        for (int mu = 0; mu < DIMENSIONS; mu++)
            smearing->x[step][mu] = field_place(lattice, arena, ring.algebra, ring.algebra_form,
                                                HALO_LATER & link_halo(mu));
    }
}

void smearing_in_place(Force *force, const Links *links, Stout stout, Field x[][DIMENSIONS])
{
    stopwatch_enter(PART_SMEARING);
    for (int step = 0; step < stout.steps; step++)
        flow_stage(force, links, stout.rho, NULL, 1, x ? x[step] : NULL, 1);
}

void stout_smear(const Links *links, Stout stout)
{
    if (stout.steps == 0)
        return;
    Force force;
    Arena arena = {.base = lanes_alloc(wilson_flow_size(links->lattice, &links->ring))};
    flow_place(&force, links->lattice, &arena, &links->ring);
    smearing_in_place(&force, links, stout, NULL);
    free(arena.base);
}

const Links *smearing_apply(Smearing *smearing, const Links *thin)
{
    if (smearing->stout.steps == 0)
        return thin;
    const Links *links = &smearing->links;
    smearing->links.ring.g = thin->ring.g;
    stopwatch_enter(PART_SMEARING);
    SWEEP (block, thin->lattice->blocks) {
        for (int mu = 0; mu < DIMENSIONS; mu++)
            memcpy(field_at(&links->link[mu], block), field_at(&thin->link[mu], block),
                   links->ring.group * sizeof(Vec));
    }
    smearing_in_place(&smearing->force, links, smearing->stout,
                      smearing->reversible ? smearing->x : NULL);
    SWEEP (block, smearing->reversible ? thin->lattice->blocks : 0) {
        for (int mu = 0; mu < DIMENSIONS; mu++)
            memset(field_at(&smearing->force.near[mu], block), 0,
                   links->ring.algebra * sizeof(Vec));
    }
    return links;
}

static double largest_norm(const Ring *ring, const Vec *x)
{
    Vec square = lanes_splat(0);
    for (size_t i = 0; i < ring->algebra; i++)
        square += x[i] * x[i];
    return sqrt(lanes_max(square));
}

/* L = F - [X, F - [X, F - ...]/3]/2. Each commutator gains a power of g, so the inner ones need
 * fewer coefficients; at a point, they end where they drop below the round-off of a link. */
static void mean_conjugate(const Ring *ring, Vec *l, const Vec *x, const Vec *f)
{
    int depth = ring->terms - 1;
    if (ring_is_point(ring)) {
        const double gain = M_SQRT2 * largest_norm(ring, x);
        double term = largest_norm(ring, f) * gain / 2;
        for (depth = 0; depth < ring->terms - 1 && term > DBL_EPSILON / 8; depth++)
            term *= gain / (depth + 3);
    }
    memcpy(l, f, ring->algebra * sizeof(Vec));
    for (Ring inner = *ring; depth > 0; depth--) {
        inner.terms = ring->terms + 1 - depth;
        ring->op->add_commutator(&inner, l, f, -1.0 / (depth + 1), x, l);
    }
}

/* Takes a link one step back, unless u is NULL, and turns X into L and F' into F' + [L, X] - X. */
static void undo_step(const Ring *ring, Vec *u, Vec *x, Vec *force)
{
    Vec *l = lanes_scratch(ring->algebra + ring->group), *exponential = l + ring->algebra;
    if (u) {
        ring->op->exp(ring, exponential, -1, x);
        ring->op->mul(ring, u, exponential, u);
    }
    mean_conjugate(ring, l, x, force);
    ring->op->add_commutator(ring, force, force, 1, l, x);
    lanes_add(force, -1, x, ring->algebra);
    memcpy(x, l, ring->algebra * sizeof(Vec));
}

/* The block of force_prepare for X and its change together. The paths of a plaquette P change by
 * A ab and D dc, so Pi(P) changes by Pi((A - D) P) + [D, Pi(P)], and the far loop by the first term
 * alone. Carrying the far loops home adds [L, their share of X], which is X less the near ones. */
static void vary_block(const Force *force, const Links *links, const Field *l, size_t block)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    const size_t n = ring->algebra;
    Vec *sum =
        lanes_scratch((DIMENSIONS + 4) * n + (1 + PLAQUETTE_ROOM) * ring->group + ring->scalar);
    Vec *a = sum + DIMENSIONS * n, *d = a + n, *plain = d + n, *near = plain + n, *loop = near + n;
    Vec *room = loop + ring->group, *trace = room + PLAQUETTE_ROOM * ring->group;
    memset(sum, 0, DIMENSIONS * n * sizeof(Vec));
    memset(trace, 0, ring->scalar * sizeof(Vec));
    force_prefetch_plaquettes(force, links, block + 1, l);
    for (int nu = 1, plane = 0; nu < DIMENSIONS; nu++) {
        for (int mu = 0; mu < nu; mu++, plane++) {
            const Plaquette p = plaquette_at(links, block, mu, nu, room);
            ring->op->add_conjugate(ring, a, field_at(&l[mu], block), p.a,
                                    field_neighbour(lattice, &l[nu], block, mu, near));
            ring->op->add_conjugate(ring, d, field_at(&l[nu], block), p.d,
                                    field_neighbour(lattice, &l[mu], block, nu, near));
            lanes_add(a, -1, d, n);
            ring->op->mul_adj(ring, loop, p.ab, p.dc);
            ring->op->project(ring, plain, loop);
            ring->op->nudge(ring, loop, a, p.ab);
            ring->op->close_loop(ring, near, field_at(&force->far[0][plane], block), trace, loop,
                                 p.dc);
            ring->op->add_commutator(ring, near, near, 1, d, plain);
            lanes_add(field_at(&force->near[mu], block), force->weight, near, n);
            lanes_add(field_at(&force->near[nu], block), -force->weight, near, n);
            lanes_add(sum + mu * n, 1, plain, n);
            lanes_add(sum + nu * n, -1, plain, n);
        }
    }
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        Vec *out = field_at(&force->near[mu], block);
        ring->op->add_commutator(ring, out, out, -force->weight, field_at(&l[mu], block),
                                 sum + mu * n);
    }
}

void smearing_pull_back(Smearing *smearing, const Links *thin, const Field *force)
{
    const Lattice *lattice = thin->lattice;
    const Ring *ring = &thin->ring;
    const Force *own = &smearing->force;
    for (int step = smearing->stout.steps - 1; step >= 0; step--) {
        const Links *links = step > 0 ? &smearing->links : thin;
        const Field *x = smearing->x[step];
        stopwatch_enter(PART_PULL_BACK);
        SWEEP (block, lattice->blocks) {
            for (int mu = 0; mu < DIMENSIONS; mu++) {
                links_prefetch_next(lattice, x, block, mu);
                undo_step(ring, step > 0 ? field_at(&links->link[mu], block) : NULL,
                          field_at(&x[mu], block), field_at(&own->near[mu], block));
            }
        }
        links_send(links, HALO_LATER);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            field_send(lattice, &x[mu], x[mu].room);
        SWEEP_HALOS (block, lattice)
            vary_block(own, links, x, block);
        force_send(own, lattice);
        SWEEP_HALOS (block, lattice) {
            Vec *f = lanes_scratch((1 + FORCE_SPARE) * ring->algebra);
            prefetch_round();
            force_prefetch(own, links, block + 1);
            for (int mu = 0; mu < DIMENSIONS; mu++) {
                Vec *out = field_at(step > 0 ? &own->near[mu] : &force[mu], block);
                force_on_link(own, links, block, mu, f, f + ring->algebra);
                if (step == 0 && ring_is_point(ring))
                    lanes_add(out, 1, f, ring->algebra);
                else
                    memcpy(out, f, ring->algebra * sizeof(Vec));
            }
        }
    }
}
