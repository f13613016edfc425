#include "langevin/spectral.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "machine/stopwatch.h"

/* The values of a field with four directions, pair after pair. */
static Vec *place_values(const Lattice *lattice, Arena *arena, size_t width, size_t pairs,
                         size_t *stride)
{
    Arena pair = {0};
    arena_take(&pair, DIMENSIONS * lattice->blocks * width);
    *stride = pair.used;
    return arena_take(arena, pairs * pair.used);
}

static void place_pair(Pair *pair, const Settings *settings, const Lattice *lattice, Arena *arena,
                       Ring ring)
{
    pair->links = (Links){.lattice = lattice, .ring = ring};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        pair->links.link[mu] = field_view(lattice, arena, ring.group, FORM_MATRIX, link_halo(mu));
        pair->drift[mu] = field_view(lattice, arena, ring.algebra, FORM_MATRIX, HALO_NONE);
    }
    force_place_near(&pair->stages.force, lattice, arena, &ring);
    stages_place(&pair->stages, settings, lattice, arena, ring);
}

void spectral_place(Spectral *spectral, const Settings *settings, const Lattice *lattice,
                    int threads, Arena *arena)
{
    const Ring ring = ring_point(settings->nc, 2 * settings->order, 0);
    const size_t pairs = contour_most_points(ring.terms) / 2;
    *spectral = (Spectral){.hands = lattice->ranks == 1 && threads <= PAIRS_AT_ONCE ? threads : 1};
    spectral->link_values = place_values(lattice, arena, ring.group, pairs, &spectral->link_stride);
    if (settings->fermions != FERMIONS_NONE)
        spectral->drift_values =
            place_values(lattice, arena, ring.algebra, pairs, &spectral->drift_stride);
    for (int hand = 0; hand < spectral->hands; hand++)
        place_pair(&spectral->hand[hand], settings, lattice, arena, ring);
    spectral->trace = (double *)arena_take(arena, lattice->blocks * pairs * 2 / LANES + 1);
}

void spectral_release(Spectral *spectral)
{
    circle_destroy(spectral->circle);
    spectral->circle = NULL;
}

/* The values of a link, and of its drift, at the first pair. */
static Vec *link_values(const Spectral *spectral, int mu, size_t block)
{
    const Links *links = &spectral->hand->links;
    return spectral->link_values + (mu * links->lattice->blocks + block) * links->ring.group;
}

static Vec *drift_values(const Spectral *spectral, int mu, size_t block)
{
    const Links *links = &spectral->hand->links;
    return spectral->drift_values + (mu * links->lattice->blocks + block) * links->ring.algebra;
}

static void evaluate(const Spectral *spectral, const Links *links, const Field *drift)
{
    const Lattice *lattice = links->lattice;
    SWEEP (block, drift ? lattice->blocks : 0) {
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            links_prefetch_next(lattice, drift, block, mu);
            circle_evaluate_algebra(spectral->circle, drift_values(spectral, mu, block),
                                    spectral->drift_stride, field_at(&drift[mu], block));
        }
        circle_flush();
    }
    SWEEP (block, lattice->blocks) {
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            links_prefetch_next(lattice, links->link, block, mu);
            circle_evaluate_group(spectral->circle, link_values(spectral, mu, block),
                                  spectral->link_stride, field_at(&links->link[mu], block));
        }
        circle_flush();
    }
}

static void step_pair(const Spectral *spectral, const Settings *settings, const Kicks *kicks,
                      Pair *hand, int pair)
{
    hand->links.ring = circle_ring(spectral->circle, pair);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        hand->links.link[mu].data = link_values(spectral, mu, 0) + pair * spectral->link_stride;
        if (spectral->drift_values)
            hand->drift[mu].data = drift_values(spectral, mu, 0) + pair * spectral->drift_stride;
    }
    integrator_begin(settings, &hand->stages, &hand->links,
                     spectral->drift_values ? hand->drift : NULL,
                     spectral->trace + 2 * (size_t)pair, 2 * (size_t)spectral->pairs);
    integrator_finish(settings, &hand->stages, &hand->links, kicks);
    stopwatch_enter(PART_OTHER);
}

static void step_pairs(Spectral *spectral, const Settings *settings, const Kicks *kicks)
{
    const int threads = omp_get_max_threads();
    const int apart = threads <= spectral->hands ? spectral->pairs - spectral->pairs % threads : 0;
    SWEEP (pair, apart)
        step_pair(spectral, settings, kicks, &spectral->hand[omp_get_thread_num()], (int)pair);
    for (int pair = apart; pair < spectral->pairs; pair++)
        step_pair(spectral, settings, kicks, spectral->hand, pair);
}

/* From the element (0, 1) of each link. At the conjugate point it comes from the adjoint. */
static double residue(const Spectral *spectral, int points)
{
    const Lattice *lattice = spectral->hand->links.lattice;
    const int nc = lattice->nc;
    SWEEP (block, lattice->blocks) {
        Vec square = lanes_splat(0);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            VecComplex sum = complex_splat(0, 0);
            for (int pair = 0; pair < spectral->pairs; pair++) {
                const VecComplex *u = (const VecComplex *)(link_values(spectral, mu, block) +
                                                           pair * spectral->link_stride);
                sum = complex_add(sum, complex_add(u[1], complex_conj(u[nc * nc + nc])));
            }
            square += sum.re * sum.re + sum.im * sum.im;
        }
        spectral->trace[block] = lattice_block_sum(lattice, square);
    }
    double total;
    lattice_sum(lattice, &total, spectral->trace, 1);
    return sqrt(total / (DIMENSIONS * (double)lattice_volume(lattice))) / points;
}

double spectral_attempt(Spectral *spectral, const Settings *settings, Contour contour, uint64_t age,
                        const Links *links, const Field *drift, const Kicks *kicks, double *trace)
{
    spectral_release(spectral);
    spectral->circle =
        circle_create(settings->nc, links->ring.terms, contour.points, contour.radius, age);
    spectral->pairs = contour.points / 2;
    stopwatch_enter(PART_EVALUATE);
    evaluate(spectral, links, drift);
    step_pairs(spectral, settings, kicks);
    double *values = xcalloc(contour.points, sizeof *values);
    lattice_sum(links->lattice, values, spectral->trace, contour.points);
    circle_coefficients(spectral->circle, trace, values);
    free(values);
    return residue(spectral, contour.points);
}

void spectral_accept(const Spectral *spectral, const Links *links, double *square)
{
    const size_t blocks = links->lattice->blocks;
    const int terms = links->ring.terms;
    stopwatch_enter(PART_INTERPOLATE);
    SWEEP (block, blocks) {
        Vec sum[terms];
        for (int k = 0; k < terms; k++)
            sum[k] = lanes_splat(0);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const int next_mu = (mu + 1) % DIMENSIONS;
            const size_t next = block + (next_mu == 0);
            prefetch_round();
            for (int pair = 0; next < blocks && pair < spectral->pairs; pair++)
                prefetch_later(link_values(spectral, next_mu, next) + pair * spectral->link_stride,
                               spectral->hand->links.ring.group);
            circle_interpolate_group(spectral->circle, field_at(&links->link[mu], block),
                                     link_values(spectral, mu, block), spectral->link_stride, sum);
        }
        circle_flush();
        for (int k = 0; k < terms; k++)
            square[block * terms + k] = lattice_block_sum(links->lattice, sum[k]);
    }
}
