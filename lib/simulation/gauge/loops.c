/* A loop is two paths to its far corner. The paths from all sites form a field that is twisted like
 * the links, and grows by P(x) <- U_mu(x) P(x + mu), so no length needs more than one halo. */
#include "gauge/loops.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

enum { PATHS = 3 };

static Field place_path(const Lattice *lattice, Arena *arena, const Ring *ring)
{
    return field_place(lattice, arena, ring->group, FORM_MATRIX, HALO_LATER);
}

size_t polyakov_loop_size(const Lattice *lattice, const Ring *ring)
{
    Arena arena = {0};
    place_path(lattice, &arena, ring);
    return arena.most;
}

size_t wilson_loop_size(const Lattice *lattice, const Ring *ring)
{
    return PATHS * polyakov_loop_size(lattice, ring);
}

/* Puts `length` links along mu in front of a path. It trades its memory with `other`. */
static void lengthen(const Links *links, Field *path, Field *other, int mu, int length)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    for (int i = 0; i < length; i++) {
        field_exchange(lattice, path, halo_of(mu));
        SWEEP (block, lattice->blocks)
            ring->op->mul(ring, field_at(other, block), field_at(&links->link[mu], block),
                          field_neighbour(lattice, path, block, mu, lanes_scratch(ring->group)));
        const Field shorter = *path;
        *path = *other;
        *other = shorter;
    }
}

/* The path of r links along mu and then t along nu. */
static void two_sides(const Links *links, Field *path, Field *other, int mu, int r, int nu, int t)
{
    SWEEP (block, links->lattice->blocks)
        memcpy(field_at(path, block), field_at(&links->link[nu], block), path->width * sizeof(Vec));
    lengthen(links, path, other, nu, t - 1);
    lengthen(links, path, other, mu, r);
}

/* The coefficient of g^power in Re Tr(a b^+), which needs no product of matrices. */
static Vec closed_trace(int nc, const Vec *a, const Vec *b, size_t power)
{
    const size_t size = form_size(FORM_MATRIX, nc), top = (power - 1) * size;
    Vec trace = lanes_splat(0);
    for (size_t i = 0; i < size; i += 2 * ((size_t)nc + 1))
        trace += a[top + i] + b[top + i];
    for (size_t k = 1; k < power; k++) {
        const Vec *left = a + (k - 1) * size, *right = b + (power - k - 1) * size;
        Vec term = lanes_splat(0);
        for (size_t i = 0; i < size; i++)
            term += left[i] * right[i];
        trace += term;
    }
    return trace;
}

static void add_traces(const Links *links, const Field *a, const Field *b, double *by_block)
{
    const Lattice *lattice = links->lattice;
    const size_t order = links->ring.terms / 2;
    SWEEP (block, lattice->blocks) {
        for (size_t n = 0; n < order; n++)
            by_block[block * order + n] +=
                lattice_block_sum(lattice, closed_trace(lattice->nc, field_at(a, block),
                                                        field_at(b, block), 2 * n + 2));
    }
}

void wilson_loop(const Links *links, int r, int t, double *w)
{
    const Lattice *lattice = links->lattice;
    const size_t order = links->ring.terms / 2;
    Field path[PATHS];
    Arena arena = {.base = lanes_alloc(wilson_loop_size(lattice, &links->ring))};
    for (int i = 0; i < PATHS; i++)
        path[i] = place_path(lattice, &arena, &links->ring);
    double *by_block = xcalloc(lattice->blocks, order * sizeof *by_block);
    int planes = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        /* A square is the same from either side. */
        for (int nu = r == t ? mu : 0; nu < DIMENSIONS; nu++) {
            if (nu == mu)
                continue;
            two_sides(links, &path[0], &path[2], mu, r, nu, t);
            two_sides(links, &path[1], &path[2], nu, t, mu, r);
            add_traces(links, &path[0], &path[1], by_block);
            planes++;
        }
    }
    lattice_sum(lattice, w, by_block, order);
    for (size_t n = 0; n < order; n++)
        w[n] = 0 - w[n] / ((double)planes * lattice->nc * (double)lattice_volume(lattice));
    free(by_block);
    free(arena.base);
}

/* path(x) = the links from x to the end of time, so that the slice t = 0 holds the loops. */
static void wind(const Links *links, const Field *path)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    const int duration = lattice->extent[TIME], parts = lattice->grid[TIME];
    for (int t = duration - 1; t >= 0; t--) {
        const int slice = t - lattice->first[TIME];
        const bool mine = slice >= 0 && slice < lattice->length[TIME];
        SWEEP (i, mine ? lattice->slice_blocks : 0) {
            const size_t block = slice * lattice->slice_blocks + i;
            const Vec *u = field_at(&links->link[TIME], block);
            if (t == duration - 1)
                memcpy(field_at(path, block), u, ring->group * sizeof(Vec));
            else
                ring->op->mul(ring, field_at(path, block), u,
                              field_neighbour(lattice, path, block, TIME, NULL));
        }
        if (t > 0 && part_of(duration, parts, t) != part_of(duration, parts, t - 1))
            field_exchange(lattice, path, halo_of(TIME));
    }
}

/* With Tr L = Nc + z, the adjoint trace exceeds its dimension by 2 Nc Re z + |z|^2. At a point, the
 * second matrix has the conjugate of z. */
static void loop_scalars(const Ring *ring, const Vec *loop, Vec *fundamental, Vec *adjoint)
{
    const size_t nc = ring->nc, matrices = ring->group / form_size(FORM_MATRIX, ring->nc);
    const VecComplex *element = (const VecComplex *)loop;
    VecComplex z[2 * MAX_ORDER];
    z[0] = z[1] = complex_splat(0, 0);
    for (size_t k = 0; k < matrices; k++, element += nc * nc) {
        z[k] = element[0];
        for (size_t i = 1; i < nc; i++)
            z[k] = complex_add(z[k], element[i * (nc + 1)]);
    }
    if (ring_is_point(ring)) {
        const VecComplex mean = complex_scale(0.5, complex_add(z[0], z[1]));
        *(VecComplex *)fundamental = mean;
        *(VecComplex *)adjoint = complex_madd(complex_scale(2.0 * ring->nc, mean), z[0], z[1]);
        return;
    }
    for (size_t n = 0; n < matrices; n++) {
        fundamental[n] = z[n].re;
        adjoint[n] = 2.0 * ring->nc * z[n].re;
        for (size_t k = 0; k < n; k++)
            adjoint[n] += complex_mul(z[k], complex_conj(z[n - 1 - k])).re;
    }
}

void polyakov_traces(const Links *links, const Field *path, double *trace, size_t stride)
{
    const Lattice *lattice = links->lattice;
    const size_t count = links->ring.scalar;
    wind(links, path);
    SWEEP (block, lattice->blocks) {
        const bool begins = lattice->first[TIME] == 0 && block < lattice->slice_blocks;
        Vec *scalar = lanes_scratch(2 * count);
        if (begins)
            loop_scalars(&links->ring, field_at(path, block), scalar, scalar + count);
        for (size_t i = 0; i < 2 * count; i++)
            trace[block * stride + i / count * stride / 2 + i % count] =
                begins ? lattice_block_sum(lattice, scalar[i]) : 0;
    }
}

void polyakov_normalise(const Links *links, const double *sum, double *w)
{
    const int nc = links->ring.nc, order = links->ring.terms / 2;
    for (int i = 0; i < 2 * order; i++)
        w[i] = 0 - sum[2 * i + 1] / ((i < order ? nc : nc * nc - 1) *
                                     (double)lattice_slice_volume(links->lattice));
}

void polyakov_loop(const Links *links, double *w)
{
    const Lattice *lattice = links->lattice;
    const size_t count = 2 * (size_t)links->ring.terms;
    Arena arena = {.base = lanes_alloc(polyakov_loop_size(lattice, &links->ring))};
    const Field path = place_path(lattice, &arena, &links->ring);
    double *by_block = xcalloc(lattice->blocks, count * sizeof *by_block), sum[4 * MAX_ORDER];
    polyakov_traces(links, &path, by_block, count);
    lattice_sum(lattice, sum, by_block, count);
    polyakov_normalise(links, sum, w);
    free(by_block);
    free(arena.base);
}
