#include "gauge/rectangles.h"

#include <string.h>

enum { A, B, C, D, SIDES };

void staples_place(Staples *staples, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    for (int side = 0; side < SIDES; side++)
        staples->staple[side] = field_place(lattice, arena, ring->group, FORM_MATRIX,
                                            side == A || side == D ? HALO_EARLIER : HALO_LATER);
}

static void form_staples(const Staples *staples, const Links *links, size_t block, int mu, int nu)
{
    const Ring *ring = &links->ring;
    const Plaquette p =
        plaquette_at(links, block, mu, nu, lanes_scratch(PLAQUETTE_ROOM * ring->group));
    ring->op->adj_mul(ring, field_at(&staples->staple[A], block), p.d, p.ab);
    ring->op->mul_adj(ring, field_at(&staples->staple[B], block), p.ab, p.c);
    ring->op->mul_adj(ring, field_at(&staples->staple[C], block), p.dc, p.b);
    ring->op->adj_mul(ring, field_at(&staples->staple[D], block), p.a, p.dc);
}

/* out = base + weight times the sum of all four loops but one. */
static void add_others(Vec *out, const Vec *base, double weight, const Vec *loops, int own,
                       size_t n)
{
    const Vec *term[3];
    for (int i = 0; i < 3; i++)
        term[i] = loops + (i < own ? i : i + 1) * n;
    lanes_combine(out, base, (double[]){weight, weight, weight}, term, n);
}

static void close_rectangles(const Staples *staples, const Links *links, size_t block, int mu,
                             int nu, const int step[SIDES], const RectangleForce *force)
{
    const Ring *ring = &links->ring;
    const size_t n = ring->algebra;
    Vec *path = lanes_scratch((2 + PLAQUETTE_ROOM) * ring->group + 2 * n * SIDES + ring->scalar);
    Vec *spare = path + ring->group, *near = spare + ring->group, *far = near + SIDES * n;
    Vec *trace = memset(far + SIDES * n, 0, ring->scalar * sizeof(Vec));
    const Plaquette p = plaquette_at(links, block, mu, nu, trace + ring->scalar);
    for (int side = 0; side < SIDES; side++) {
        const Vec *staple =
            field_neighbour(links->lattice, &staples->staple[side], block, step[side], spare);
        const Vec *const factor[SIDES][2] = {
            [A] = {staple, p.b}, [B] = {p.a, staple}, [C] = {p.d, staple}, [D] = {staple, p.c}};
        ring->op->mul(ring, path, factor[side][0], factor[side][1]);
        ring->op->close_loop(ring, near + side * n, far + side * n, trace, side <= B ? path : p.ab,
                             side <= B ? p.dc : path);
    }
    Vec *a = field_at(force->a, block), *b = field_at(force->b, block),
        *d = field_at(force->d, block);
    add_others(a, a, force->near_weight, near, A, n);
    add_others(d, d, -force->near_weight, near, D, n);
    add_others(field_at(force->c, block), b, force->far_weight, far, C, n);
    add_others(b, b, force->far_weight, far, B, n);
}

void rectangles_add(const Staples *staples, const Links *links, int mu, int nu,
                    const RectangleForce *force)
{
    const Lattice *lattice = links->lattice;
    const int step[SIDES] = {[A] = BACKWARD + nu, [B] = mu, [C] = nu, [D] = BACKWARD + mu};
    SWEEP (block, lattice->blocks) {
        plaquette_prefetch(links, block + 1, mu, nu);
        for (int side = 0; side < SIDES; side++)
            field_prefetch(lattice, &staples->staple[side], block + 1);
        form_staples(staples, links, block, mu, nu);
    }
    for (int side = 0; side < SIDES; side++)
        field_send(lattice, &staples->staple[side], halo_of(step[side]));
    SWEEP_HALOS (block, lattice) {
        const Field *out[SIDES] = {force->a, force->b, force->c, force->d};
        plaquette_prefetch(links, block + 1, mu, nu);
        for (int side = 0; side < SIDES; side++) {
            field_prefetch_neighbour(lattice, &staples->staple[side], block + 1, step[side]);
            field_prefetch(lattice, out[side], block + 1);
        }
        close_rectangles(staples, links, block, mu, nu, step, force);
    }
}
