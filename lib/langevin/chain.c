#include "langevin/chain.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "langevin/sea.h"
#include "langevin/spectral.h"
#include "machine/stopwatch.h"

/* A step has two halves. The first finds the plaquette and leaves the links alone, so the caller
 * can store them in between; this says which second half is due. */
typedef enum { DUE_NOTHING, DUE_DIRECT, DUE_SPECTRAL } Due;

struct Chain {
    Settings settings;
    const Links *links;
    uint64_t age;
    Due due;
    Contour attempt; /* of the spectral step that is due */
    double error;    /* and its estimated error */
    Tally tally;
    double plaquette[ORDER_MAX];

    Vec *workspace;
    Kicks kicks;
    double *by_block; /* sums over each block, one for each power of g */
    bool has_squares; /* by_block holds the links_squares of the links as they are */
    Stages direct;
    Sea sea;
    Spectral spectral;
};

static bool has_fermions(const Settings *settings)
{
    return settings->fermions != FERMIONS_NONE;
}

static bool tries_spectral(const Settings *settings)
{
    if (settings->products != PRODUCTS_AUTO)
        return settings->products == PRODUCTS_SPECTRAL;
    return settings->order >= SPECTRAL_FROM_ORDER && projects_often(settings);
}

/* The fermion solve, the direct step and the spectral step follow one another, so they share their
 * memory. The drift passes from the first to the others in the direct step's force.near. */
static void place(Chain *chain, const Lattice *lattice, int threads, Arena *arena)
{
    const Settings *settings = &chain->settings;
    const Ring ring = ring_direct(settings->nc, 2 * settings->order);
    kicks_place(&chain->kicks, settings, lattice, arena);
    chain->by_block = (double *)arena_take(arena, lattice->blocks * ring.terms / LANES + 1);
    const size_t start = arena->used;
    force_place_near(&chain->direct.force, lattice, arena, &ring);
    const size_t after_drift = arena->used;
    if (has_fermions(settings))
        sea_place(&chain->sea, settings, lattice, arena);
    arena->used = after_drift;
    stages_place(&chain->direct, settings, lattice, arena, ring);
    arena->used = start;
    if (tries_spectral(settings))
        spectral_place(&chain->spectral, settings, lattice, threads, arena);
}

double chain_memory(const Settings *settings, int ranks, int threads)
{
    const Lattice lattice =
        lattice_describe(settings->extent, settings->nc, settings->twist, ranks, 0);
    const Ring ring = ring_direct(settings->nc, 2 * settings->order);
    Chain chain = {.settings = *settings};
    Arena arena = {0};
    links_place(&lattice, &arena, ring);
    place(&chain, &lattice, threads, &arena);
    /* A thread's scratch and stack hold about this many series, and more with each colour. */
    const int series = settings->nc <= 3 ? 10 : 19 + settings->nc / 2;
    const double vectors = (double)arena.most + (double)threads * series * ring.group +
                           (has_fermions(settings) ? dirac_size(&lattice, settings->fermions) : 0);
    return vectors * sizeof(Vec) + (double)lattice.blocks * sizeof *lattice.neighbour;
}

Chain *chain_create(const Settings *settings, const Links *links, uint64_t age)
{
    Chain *chain = xcalloc(1, sizeof *chain);
    *chain = (Chain){.settings = *settings, .links = links, .age = age};
    Arena arena = {0};
    place(chain, links->lattice, omp_get_max_threads(), &arena);
    const size_t size = arena.most;
    chain->workspace = lanes_alloc(size);
    /* Touched now, so that a lack of memory shows at the start and not at the first spike. */
#pragma omp parallel for schedule(static)
    for (size_t i = 0; i < size; i++)
        chain->workspace[i] = lanes_splat(0);
    arena = (Arena){.base = chain->workspace};
    place(chain, links->lattice, omp_get_max_threads(), &arena);
    if (has_fermions(settings))
        sea_open(&chain->sea, settings, links->lattice);
    return chain;
}

void chain_destroy(Chain *chain)
{
    if (!chain)
        return;
    sea_close(&chain->sea);
    spectral_release(&chain->spectral);
    free(chain->workspace);
    free(chain);
}

/* Computes the drift anew, since a spectral attempt overwrites it. NULL without fermions. */
static const Field *fresh_drift(Chain *chain)
{
    if (!has_fermions(&chain->settings))
        return NULL;
    sea_drift(&chain->sea, &chain->settings, chain->links, chain->age + 1,
              chain->direct.force.near);
    return chain->direct.force.near;
}

/* Tries ever more points, until the error is small enough or no contour promises that. */
static bool begin_spectral(Chain *chain, double *trace)
{
    const Links *links = chain->links;
    stopwatch_enter(PART_OTHER);
    if (!chain->has_squares)
        links_squares(links, chain->by_block);
    Growth growth;
    growth_measure(&growth, links, chain->by_block);
    Contour contour = {0};
    while (contour_next(&contour, &growth)) {
        const double residue =
            spectral_attempt(&chain->spectral, &chain->settings, contour, chain->age, links,
                             fresh_drift(chain), &chain->kicks, trace);
        chain->attempt = contour;
        chain->error = contour_error(contour, &growth, residue);
        if (chain->error <= SPECTRAL_TOLERANCE)
            return true;
        chain->tally.rejected++;
        growth_correct(&growth, contour, residue);
    }
    return false;
}

static void begin_step(Chain *chain)
{
    const Settings *settings = &chain->settings;
    const Links *links = chain->links;
    const Lattice *lattice = links->lattice;
    kicks_draw(&chain->kicks, settings, lattice, chain->age + 1);
    double trace[2 * ORDER_MAX];
    if (tries_spectral(settings) && begin_spectral(chain, trace)) {
        chain->due = DUE_SPECTRAL;
    } else {
        integrator_begin(settings, &chain->direct, links, fresh_drift(chain), chain->by_block,
                         links->ring.terms);
        lattice_sum(lattice, trace, chain->by_block, links->ring.terms);
        chain->due = DUE_DIRECT;
    }
    const double count = (double)PLANES * settings->nc * (double)lattice_volume(lattice);
    for (int n = 0; n < settings->order; n++)
        chain->plaquette[n] = (0 - trace[2 * n + 1]) / count;
}

void chain_step(Chain *chain)
{
    if (chain->due == DUE_NOTHING)
        begin_step(chain);
    if (chain->due == DUE_SPECTRAL) {
        spectral_accept(&chain->spectral, chain->links, chain->by_block);
        chain->tally.spectral++;
        chain->tally.points += chain->attempt.points;
        chain->tally.error = fmax(chain->tally.error, chain->error);
    } else {
        integrator_finish(&chain->settings, &chain->direct, chain->links, &chain->kicks);
        chain->tally.direct++;
    }
    chain->has_squares = chain->due == DUE_SPECTRAL;
    chain->due = DUE_NOTHING;
    chain->age++;
    if (chain->settings.project_every > 0 && chain->age % chain->settings.project_every == 0) {
        stopwatch_enter(PART_PROJECTION);
        links_reunitarise(chain->links);
        chain->has_squares = false;
    }
}

const double *chain_plaquette(Chain *chain)
{
    if (chain->due == DUE_NOTHING)
        begin_step(chain);
    return chain->plaquette;
}

Tally chain_tally(const Chain *chain)
{
    return chain->tally;
}
