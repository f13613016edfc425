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
    double plaquette[MAX_ORDER];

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
 * memory. The first leaves its drift in the direct step's force.near, or the values of psi. */
static void place(Chain *chain, const Lattice *lattice, int threads, Arena *arena)
{
    const Settings *settings = &chain->settings;
    const Ring ring = ring_direct(settings->nc, 2 * settings->order);
    kicks_place(&chain->kicks, settings, lattice, arena);
    chain->by_block = (double *)arena_take(arena, lattice->blocks * ring.terms / LANES + 1);
    if (has_fermions(settings))
        sea_place_noise(&chain->sea, settings, lattice, arena);
    const size_t start = arena->used;
    if (has_fermions(settings))
        sea_place_solution(&chain->sea, settings, lattice, arena);
    const size_t after_solution = arena->used;
    arena->used = start;
    stages_place(&chain->direct, settings, lattice, arena, ring);
    arena_skip_to(arena, after_solution);
    force_place_near(&chain->direct.force, lattice, arena, &ring);
    arena->used = start;
    if (tries_spectral(settings))
        spectral_place(&chain->spectral, settings, lattice, threads, arena, after_solution);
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
    const int series =
        (settings->nc <= 3 ? 10 : 19 + settings->nc / 2) + 5 * has_fermions(settings);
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

static bool projects_next(const Chain *chain)
{
    const int every = chain->settings.project_every;
    return every > 0 && (chain->age + 1) % every == 0;
}

/* Tries ever more points, until the error is small enough or no contour promises that. */
static bool begin_spectral(Chain *chain, double *trace)
{
    const Links *links = chain->links;
    const Step step = {&chain->settings, links,
                       chain->age,       has_fermions(&chain->settings) ? &chain->sea : NULL,
                       &chain->kicks,    projects_next(chain)};
    stopwatch_enter(PART_OTHER);
    if (!chain->has_squares)
        links_squares(links, chain->by_block);
    Growth growth;
    growth_measure(&growth, links, chain->by_block, step.projects);
    Contour contour = {0};
    for (bool again = false; contour_next(&contour, &growth);
         again = spectral_keeps_psi(&chain->spectral)) {
        if (step.sea && !again)
            sea_solve(&chain->sea, step.settings, links, step.age + 1, growth_radius(&growth));
        const double residue = spectral_attempt(&chain->spectral, &step, contour, again, trace);
        chain->attempt = contour;
        chain->error = contour_error(contour, &growth, residue);
        if (chain->error <= SPECTRAL_TOLERANCE)
            return true;
        chain->tally.rejected++;
        growth_correct(&growth, contour, residue);
    }
    return false;
}

/* A field that no circle can hold needs a solution that has not been on one. */
static void begin_direct(Chain *chain, double *trace)
{
    const Settings *settings = &chain->settings;
    const Links *links = chain->links;
    const Field *drift = has_fermions(settings) ? chain->direct.force.near : NULL;
    if (drift) {
        sea_solve(&chain->sea, settings, links, chain->age + 1, 0);
        sea_drift(&chain->sea, settings, links, chain->sea.solution.psi, drift);
    }
    integrator_begin(settings, &chain->direct, links, drift, chain->by_block, links->ring.terms);
    lattice_sum(links->lattice, trace, chain->by_block, links->ring.terms);
}

static void begin_step(Chain *chain)
{
    const Settings *settings = &chain->settings;
    const Lattice *lattice = chain->links->lattice;
    kicks_draw(&chain->kicks, settings, lattice, chain->age + 1);
    double trace[2 * MAX_ORDER];
    chain->due =
        tries_spectral(settings) && begin_spectral(chain, trace) ? DUE_SPECTRAL : DUE_DIRECT;
    if (chain->due == DUE_DIRECT)
        begin_direct(chain, trace);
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
        stopwatch_enter(PART_PROJECTION);
        if (projects_next(chain))
            links_reunitarise(chain->links);
        chain->tally.direct++;
    }
    chain->has_squares = chain->due == DUE_SPECTRAL;
    chain->due = DUE_NOTHING;
    chain->age++;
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
