#include "gauge/landau.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "gauge/norm.h"
#include "gauge/transform.h"
#include "lattice/fourier.h"

struct Landau {
    Filter *inverse_laplacian;
    Vec *memory;
    Field w, g;            /* the transformation so far, and its exponential */
    Field a[DIMENSIONS];   /* A after that transformation */
    Field top[DIMENSIONS]; /* its highest power so far */
    Field source;          /* the divergence of that, in FORM_MATRIX for the filter */
};

static void place_potential(Field a[DIMENSIONS], const Lattice *lattice, Arena *arena, size_t width)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        a[mu] = field_place(lattice, arena, width, FORM_PACKED, halo_of(BACKWARD + mu));
}

static void send_potential(const Lattice *lattice, const Field a[DIMENSIONS])
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_send(lattice, &a[mu], a[mu].room);
}

/* div A on one block, in the calling thread's scratch. */
static const Vec *divergence(const Lattice *lattice, const Field a[DIMENSIONS], size_t block)
{
    const size_t width = a->width;
    Vec *sum = lanes_scratch(2 * width), *spare = sum + width;
    memset(sum, 0, width * sizeof(Vec));
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Vec *ahead = field_at(&a[mu], block);
        const Vec *behind = field_neighbour(lattice, &a[mu], block, BACKWARD + mu, spare);
        for (size_t i = 0; i < width; i++)
            sum[i] += ahead[i] - behind[i];
    }
    return sum;
}

/* Adds Tr X X^+ of each power of an algebra series to square, summed over the block. */
static void add_squares(const Lattice *lattice, double *square, const Vec *x, int terms)
{
    for (int k = 0; k < terms; k++, x += form_size(FORM_PACKED, lattice->nc))
        square[k] += lattice_block_sum(lattice, packed_overlap(lattice->nc, x, x));
}

size_t landau_divergence_size(const Lattice *lattice, const Ring *ring)
{
    Field a[DIMENSIONS];
    Arena arena = {0};
    place_potential(a, lattice, &arena, ring->algebra);
    return arena.most;
}

/* square[k - 1] sums |A^(k)|^2 over the links, and square[terms + k - 1] |div A^(k)|^2. */
static void sum_squares(const Links *links, const Field a[DIMENSIONS], double *square)
{
    const Lattice *lattice = links->lattice;
    const Ring *ring = &links->ring;
    const size_t count = 2 * (size_t)ring->terms;
    double *by_block = xcalloc(lattice->blocks, count * sizeof *by_block);
    SWEEP (block, lattice->blocks) {
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            ring_log(ring, field_at(&a[mu], block), field_at(&links->link[mu], block));
            add_squares(lattice, by_block + block * count, field_at(&a[mu], block), ring->terms);
        }
    }
    send_potential(lattice, a);
    SWEEP_HALOS (block, lattice)
        add_squares(lattice, by_block + block * count + ring->terms, divergence(lattice, a, block),
                    ring->terms);
    lattice_sum(lattice, square, by_block, count);
    free(by_block);
}

static Divergence worst_divergence(const Links *links, const Field a[DIMENSIONS])
{
    const int terms = links->ring.terms;
    double square[4 * MAX_ORDER];
    sum_squares(links, a, square);
    Divergence worst = {1, 0};
    for (int k = 0; k < terms; k++) {
        if (!isfinite(square[k] + square[terms + k]))
            return (Divergence){k + 1, NAN};
        const double ratio = square[k] > 0 ? sqrt(DIMENSIONS * square[terms + k] / square[k]) : 0;
        if (ratio > worst.ratio)
            worst = (Divergence){k + 1, ratio};
    }
    return worst;
}

Divergence landau_divergence(const Links *links)
{
    Field a[DIMENSIONS];
    Arena arena = {.base = lanes_alloc(landau_divergence_size(links->lattice, &links->ring))};
    place_potential(a, links->lattice, &arena, links->ring.algebra);
    const Divergence worst = worst_divergence(links, a);
    free(arena.base);
    return worst;
}

static void place(Landau *landau, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    landau->w = field_place(lattice, arena, ring->algebra, FORM_PACKED, HALO_NONE);
    landau->g = field_place(lattice, arena, ring->group, FORM_MATRIX, HALO_LATER);
    place_potential(landau->a, lattice, arena, ring->algebra);
    place_potential(landau->top, lattice, arena, form_size(FORM_PACKED, ring->nc));
    landau->source =
        field_place(lattice, arena, form_size(FORM_MATRIX, ring->nc), FORM_MATRIX, HALO_NONE);
}

/* -1/hat p^2, on the traceless part. */
static double inverse_laplacian(const double p[DIMENSIONS], bool singlet, const void *context)
{
    (void)context;
    double square = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        square += 4 * sin(p[mu] / 2) * sin(p[mu] / 2);
    return singlet ? 0 : -1 / square;
}

Landau *landau_create(const Lattice *lattice, const Ring *ring)
{
    Landau *landau = xcalloc(1, sizeof *landau);
    landau->inverse_laplacian = filter_create(lattice, 1, 0, inverse_laplacian, NULL);
    Arena arena = {0};
    place(landau, lattice, &arena, ring);
    landau->memory = lanes_alloc(arena.most);
    place(landau, lattice, &(Arena){.base = landau->memory}, ring);
    return landau;
}

void landau_destroy(Landau *landau)
{
    if (!landau)
        return;
    filter_destroy(landau->inverse_laplacian);
    free(landau->memory);
    free(landau);
}

/* g = exp(w), as far as the ring goes. */
static void exponentiate(const Landau *landau, const Lattice *lattice, const Ring *ring)
{
    SWEEP (block, lattice->blocks)
        ring->op->exp(ring, field_at(&landau->g, block), 1, field_at(&landau->w, block));
}

/* Brings a to log(G U G^+), as far as the ring goes, and leaves the links as they are. Only the
 * last two powers of a are wrong, so a gains Pi(G U G^+ - exp a): the term of second order is an
 * anticommutator, which Pi removes. An exponential costs far less than a logarithm. */
static void last_power(const Landau *landau, const Links *links, const Ring *ring)
{
    const Lattice *lattice = links->lattice;
    const size_t size = landau->top->width;
    Field g = landau->g;
    g.matrices = ring->terms; /* only these need to cross a boundary */
    field_exchange(lattice, &g, HALO_LATER);
    SWEEP (block, lattice->blocks) {
        Vec *left = lanes_scratch(3 * ring->group);
        Vec *link = left + ring->group, *spare = link + ring->group;
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            ring->op->mul(ring, left, field_at(&g, block), field_at(&links->link[mu], block));
            ring->op->mul_adj(ring, link, left, field_neighbour(lattice, &g, block, mu, spare));
            Vec *a = field_at(&landau->a[mu], block);
            ring->op->exp(ring, left, 1, a);
            lanes_add(link, -1, left, ring->group);
            ring->op->project(ring, spare, link);
            lanes_add(a, 1, spare, ring->algebra);
            memcpy(field_at(&landau->top[mu], block), a + ring->algebra - size, size * sizeof(Vec));
        }
    }
}

/* Sets the coefficient of g^power in w, which is zero so far. On series of one term, exp and
 * project only change the form, to the filter's and back. */
static void solve_power(const Landau *landau, const Links *links, int power)
{
    const Lattice *lattice = links->lattice;
    const Ring low = ring_direct(lattice->nc, power), one = ring_direct(lattice->nc, 1);
    exponentiate(landau, lattice, &low);
    last_power(landau, links, &low);
    send_potential(lattice, landau->top);
    SWEEP_HALOS (block, lattice)
        one.op->exp(&one, field_at(&landau->source, block), 1,
                    divergence(lattice, landau->top, block));
    filter_apply(landau->inverse_laplacian, &landau->source, &landau->source);
    SWEEP (block, lattice->blocks)
        one.op->project(&one, field_at(&landau->w, block) + low.algebra - one.algebra,
                        field_at(&landau->source, block));
}

static void sweep(const Landau *landau, const Links *links)
{
    const Lattice *lattice = links->lattice;
    SWEEP (block, lattice->blocks) {
        memset(field_at(&landau->w, block), 0, landau->w.width * sizeof(Vec));
        for (int mu = 0; mu < DIMENSIONS; mu++)
            memset(field_at(&landau->a[mu], block), 0, landau->a->width * sizeof(Vec));
    }
    for (int power = 1; power <= links->ring.terms; power++)
        solve_power(landau, links, power);
    exponentiate(landau, lattice, &links->ring);
    gauge_transform(links, &landau->g, NULL, NULL);
}

Divergence landau_fix(const Landau *landau, const Links *links, double tolerance)
{
    Divergence left;
    int sweeps = 0;
    /* Off the group, as spectral products leave the links, exp does not undo Pi log. */
    links_reunitarise(links);
    do {
        sweep(landau, links);
        left = worst_divergence(links, landau->a);
    } while (left.ratio > tolerance && ++sweeps < LANDAU_SWEEPS);
    return left;
}
