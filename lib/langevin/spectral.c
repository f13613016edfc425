#include "langevin/spectral.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "lattice/stopwatch.h"

/* The values of a field with four directions, pair after pair. */
static Vec *place_values(const Lattice *lattice, Arena *arena, size_t width, size_t pairs,
                         size_t *stride)
{
    Arena pair = {0};
    arena_take(&pair, DIMENSIONS * lattice->blocks * width);
    *stride = pair.used;
    return arena_take(arena, pairs * pair.used);
}

void spectral_place(Spectral *spectral, const Settings *settings, const Lattice *lattice,
                    Arena *arena)
{
    const Ring ring = ring_point(settings->nc, 2 * settings->order, 0);
    const size_t pairs = contour_most_points(ring.terms) / 2;
    *spectral = (Spectral){.links = {.lattice = lattice, .ring = ring}};
    spectral->link_values = place_values(lattice, arena, ring.group, pairs, &spectral->link_stride);
    if (settings->fermions != FERMIONS_NONE)
        spectral->drift_values =
            place_values(lattice, arena, ring.algebra, pairs, &spectral->drift_stride);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        spectral->links.link[mu] =
            field_view(lattice, arena, ring.group, FORM_MATRIX, link_halo(mu));
        spectral->drift[mu] = field_view(lattice, arena, ring.algebra, FORM_MATRIX, HALO_NONE);
    }
    force_place_near(&spectral->stages.force, lattice, arena, &ring);
    stages_place(&spectral->stages, settings, lattice, arena, ring);
    spectral->mean = field_place(lattice, arena, 2 * DIMENSIONS, FORM_MATRIX, HALO_NONE);
    spectral->trace = (double *)arena_take(arena, lattice->blocks * pairs * 2 / LANES + 1);
}

void spectral_release(Spectral *spectral)
{
    circle_destroy(spectral->circle);
    spectral->circle = NULL;
}

static Vec *link_values(const Spectral *spectral, int mu, size_t block)
{
    return spectral->link_values +
           (mu * spectral->links.lattice->blocks + block) * spectral->links.ring.group;
}

static Vec *drift_values(const Spectral *spectral, int mu, size_t block)
{
    return spectral->drift_values +
           (mu * spectral->links.lattice->blocks + block) * spectral->links.ring.algebra;
}

/* Queues the link that follows (block, mu) in a sweep. */
static void prefetch_next(const Lattice *lattice, const Field *field, size_t block, int mu)
{
    prefetch_round();
    field_prefetch(lattice, &field[(mu + 1) % DIMENSIONS], block + (mu == TIME));
}

static void evaluate(const Spectral *spectral, const Links *links, const Field *drift)
{
#pragma omp parallel
    {
        if (drift) {
#pragma omp for schedule(static)
            for (size_t block = 0; block < links->lattice->blocks; block++) {
                for (int mu = 0; mu < DIMENSIONS; mu++) {
                    prefetch_next(links->lattice, drift, block, mu);
                    circle_evaluate_algebra(spectral->circle, drift_values(spectral, mu, block),
                                            spectral->drift_stride, field_at(&drift[mu], block));
                }
            }
        }
#pragma omp for schedule(static) nowait
        for (size_t block = 0; block < links->lattice->blocks; block++) {
            for (int mu = 0; mu < DIMENSIONS; mu++) {
                prefetch_next(links->lattice, links->link, block, mu);
                circle_evaluate_group(spectral->circle, link_values(spectral, mu, block),
                                      spectral->link_stride, field_at(&links->link[mu], block));
            }
        }
        circle_flush();
    }
}

static void take_pair(Spectral *spectral, int pair)
{
    spectral->links.ring = circle_ring(spectral->circle, pair);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        spectral->links.link[mu].data = link_values(spectral, mu, 0) + pair * spectral->link_stride;
        if (spectral->drift_values)
            spectral->drift[mu].data =
                drift_values(spectral, mu, 0) + pair * spectral->drift_stride;
    }
}

/* Adds the element (0, 1) at both points of the pair in hand, after the first to what is there. */
static void add_to_mean(const Spectral *spectral, bool first)
{
    const Links *links = &spectral->links;
    const int nc = links->ring.nc;
#pragma omp parallel for schedule(static)
    for (size_t block = 0; block < links->lattice->blocks; block++) {
        VecComplex *mean = (VecComplex *)field_at(&spectral->mean, block);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const VecComplex *u = (const VecComplex *)field_at(&links->link[mu], block);
            const VecComplex both = complex_add(u[1], complex_conj(u[nc * nc + nc]));
            mean[mu] = first ? both : complex_add(mean[mu], both);
        }
    }
}

static double residue(const Spectral *spectral, int points)
{
    const Lattice *lattice = spectral->links.lattice;
#pragma omp parallel for schedule(static)
    for (size_t block = 0; block < lattice->blocks; block++) {
        const Vec *mean = field_at(&spectral->mean, block);
        Vec square = lanes_splat(0);
        for (size_t i = 0; i < spectral->mean.width; i++)
            square += mean[i] * mean[i];
        spectral->trace[block] = lattice_block_sum(lattice, square);
    }
    double total;
    lattice_sum(lattice, &total, spectral->trace, 1);
    return sqrt(total / (DIMENSIONS * (double)lattice_volume(lattice))) / points;
}

double spectral_attempt(Spectral *spectral, const Settings *settings, Contour contour,
                        const Links *links, const Field *drift, const Field *noise, double *trace)
{
    spectral_release(spectral);
    spectral->circle =
        circle_create(settings->nc, links->ring.terms, contour.points, contour.radius);
    spectral->pairs = contour.points / 2;
    stopwatch_enter(PART_EVALUATE);
    evaluate(spectral, links, drift);
    for (int pair = 0; pair < spectral->pairs; pair++) {
        take_pair(spectral, pair);
        integrator_begin(settings, &spectral->stages, &spectral->links,
                         drift ? spectral->drift : NULL, spectral->trace + 2 * pair,
                         contour.points);
        integrator_finish(settings, &spectral->stages, &spectral->links, noise);
        stopwatch_enter(PART_OTHER);
        add_to_mean(spectral, pair == 0);
    }
    double *values = xcalloc(contour.points, sizeof *values);
    lattice_sum(links->lattice, values, spectral->trace, contour.points);
    for (int k = 1; k <= links->ring.terms; k++)
        trace[k - 1] = circle_coefficient(spectral->circle, values, k);
    free(values);
    return residue(spectral, contour.points);
}

void spectral_accept(const Spectral *spectral, const Links *links, double *square)
{
    const size_t blocks = links->lattice->blocks;
    stopwatch_enter(PART_INTERPOLATE);
#pragma omp parallel for schedule(static)
    for (size_t block = 0; block < blocks; block++) {
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const int next_mu = (mu + 1) % DIMENSIONS;
            const size_t next = block + (next_mu == 0);
            prefetch_next(links->lattice, links->link, block, mu);
            for (int pair = 0; next < blocks && pair < spectral->pairs; pair++)
                prefetch_later(link_values(spectral, next_mu, next) + pair * spectral->link_stride,
                               spectral->links.ring.group);
            circle_interpolate_group(spectral->circle, field_at(&links->link[mu], block),
                                     link_values(spectral, mu, block), spectral->link_stride);
        }
        links_block_squares(links, block, square + block * links->ring.terms);
    }
}
