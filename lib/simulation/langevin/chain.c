#include "langevin/chain.h"

#include <assert.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "gauge/loops.h"
#include "langevin/sea.h"
#include "langevin/spectral.h"
#include "machine/stopwatch.h"

/* A stay has two halves. The first finds the plaquettes and leaves the links alone, so the caller
 * can store them in between; this says which second half is due. */
typedef enum { DUE_NOTHING, DUE_DIRECT, DUE_SPECTRAL } Due;

struct Chain {
    Settings settings;
    const Links *links;
    uint64_t age, step;
    Due due;
    int steps, taken; /* of the stay that is due; a direct step is a stay of one */
    Contour attempt;  /* of a spectral stay */
    double error;     /* and its estimated error */
    Tally tally;
    double trace[LONGEST_STAY][MOST_MEASURED * 2 * MAX_ORDER]; /* before each of its steps */
    double measured[MOST_MEASURED * MAX_ORDER];

    Workspace workspace;
    Kicks kicks[LONGEST_STAY];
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

/* A smearing that amplifies the highest modes makes a tail that the contour does not foresee. */
static bool amplifies(Stout stout)
{
    return pow(fabs(1 - 16 * stout.rho), stout.steps) > 2;
}

static bool tries_spectral(const Settings *settings)
{
    if (amplifies(settings->stout) || amplifies(settings->loop_stout))
        return false;
    if (settings->products != PRODUCTS_AUTO)
        return settings->products == PRODUCTS_SPECTRAL;
    return settings->order >= SPECTRAL_FROM_ORDER && projects_often(settings);
}

static int steps_since_sea(const Chain *chain)
{
    return (int)((chain->step + chain->settings.sea_phase) % chain->settings.sea_every);
}

/* A stay ends where the sea is due, since a solve needs the coefficients. */
static int steps_in_stay(const Settings *settings, uint64_t step, int since_sea)
{
    const int to_end = settings->stay - (int)(step % settings->stay);
    const int to_sea = settings->sea_every - since_sea;
    return !tries_spectral(settings)                   ? 1
           : has_fermions(settings) && to_sea < to_end ? to_sea
                                                       : to_end;
}

/* Terms of the clock and of c_sw that act beyond the order leave no trace in the links, so the
 * contour could not allow for their aliases. */
static Settings without_idle_terms(Settings settings)
{
    if (settings.clock.count >= settings.order)
        settings.clock.count = settings.order - 1;
    if (settings.csw.count > settings.order)
        settings.csw.count = settings.order;
    return settings;
}

/* The solution, the direct step and the spectral step all begin at `start`. What is written while
 * the solution is read lies beyond it: any smearing, the drift in force.near, or the values of psi.
 */
static void place(Chain *chain, const Lattice *lattice, int threads, Arena *arena)
{
    const Settings *settings = &chain->settings;
    Workspace *workspace = &chain->workspace;
    const Ring ring = ring_direct(settings->nc, 2 * settings->order);
    const int steps = steps_in_stay(settings, 0, 0);
    size_t begin = arena->used;
    kicks_place(chain->kicks, steps, settings, lattice, arena);
    workspace_mark(workspace, REGION_KICKS, begin, arena->used);

    begin = arena->used;
    chain->by_block = (double *)arena_take(
        arena, lattice->blocks * measured_series(settings) * ring.terms / LANES + 1);
    workspace_mark(workspace, REGION_SQUARES, begin, arena->used);
    workspace_mark(workspace, REGION_SUMS, begin, arena->used);

    begin = arena->used;
    if (has_fermions(settings))
        sea_place_noise(&chain->sea, settings, lattice, arena);
    workspace_mark(workspace, REGION_SOURCE, begin, arena->used);

    begin = arena->used;
    const Links smeared =
        settings->stout.steps > 0 ? links_place(lattice, arena, ring) : (Links){0};
    workspace_mark(workspace, REGION_SMEARED, begin, arena->used);

    const size_t start = arena->used;
    if (has_fermions(settings))
        sea_place_solution(&chain->sea, settings, lattice, arena);
    const size_t after_solution = arena->used;
    workspace_mark(workspace, REGION_SOLUTION, start, after_solution);
    smearing_place(&chain->direct.sea, settings->stout, lattice, arena, ring, &smeared, true);
    const size_t after_smearing = arena->used;
    workspace_mark(workspace, REGION_SMEARING, after_solution, after_smearing);

    arena->used = start;
    stages_place(&chain->direct, settings, lattice, arena, ring);
    workspace_mark(workspace, REGION_STAGES, start, arena->used);
    arena_skip_to(arena, after_smearing);
    begin = arena->used;
    stages_place_near(&chain->direct, settings, lattice, arena, ring);
    workspace_mark(workspace, REGION_NEAR, begin, arena->used);

    arena->used = start;
    if (tries_spectral(settings))
        spectral_place(&chain->spectral, settings, lattice, threads, steps, arena, after_solution,
                       workspace);
    assert(workspace_is_sound(workspace));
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

Chain *chain_create(const Settings *settings, const Links *links, uint64_t age, uint64_t step)
{
    Chain *chain = xcalloc(1, sizeof *chain);
    *chain = (Chain){
        .settings = without_idle_terms(*settings), .links = links, .age = age, .step = step};
    Arena arena = {0};
    place(chain, links->lattice, omp_get_max_threads(), &arena);
    const size_t size = chain->workspace.size = arena.most;
    Vec *base = chain->workspace.base = lanes_alloc(size);
    /* Touched now, so that a lack of memory shows at the start and not at the first spike. */
#pragma omp parallel for schedule(static)
    for (size_t i = 0; i < size; i++)
        base[i] = lanes_splat(0);
    arena = (Arena){.base = base};
    place(chain, links->lattice, omp_get_max_threads(), &arena);
    if (has_fermions(settings))
        sea_open(&chain->sea, &chain->settings, links->lattice);
    return chain;
}

void chain_destroy(Chain *chain)
{
    if (!chain)
        return;
    sea_close(&chain->sea);
    spectral_release(&chain->spectral);
    free(chain->workspace.base);
    free(chain);
}

static bool sea_is_due(const Chain *chain)
{
    return has_fermions(&chain->settings) && steps_since_sea(chain) == 0;
}

/* The coefficients of the sea's links. They come from the circle of the step, whose residue shows
 * the same aliasing, since the drift has these links too. */
static const Links *smear_on(Chain *chain, Contour contour)
{
    if (chain->settings.stout.steps == 0)
        return chain->links;
    const Stay no_steps = {&chain->settings, chain->links, .age = chain->age};
    spectral_attempt(&chain->spectral, &no_steps, contour, false, NULL);
    workspace_enter(&chain->workspace, PHASE_ACCEPT);
    spectral_accept(&chain->spectral, &chain->direct.sea.links, chain->by_block);
    return &chain->direct.sea.links;
}

/* Tries ever more points, until the error is small enough or no contour promises that. */
static bool begin_spectral(Chain *chain)
{
    const Links *links = chain->links;
    const Stay stay = {&chain->settings, links,
                       chain->age,       sea_is_due(chain) ? &chain->sea : NULL,
                       chain->kicks,     chain->steps};
    stopwatch_enter(PART_OTHER);
    if (!chain->has_squares)
        links_squares(links, chain->by_block);
    Growth growth;
    growth_measure(&growth, links, chain->by_block, stay.steps,
                   projects_at(stay.settings, stay.age + 1));
    Contour contour = {0};
    for (bool again = false; contour_next(&contour, &growth);
         again = spectral_keeps_psi(&chain->spectral) && stay.settings->stout.steps == 0) {
        const Links *smeared = stay.sea ? smear_on(chain, contour) : NULL;
        if (!again)
            workspace_enter(&chain->workspace, PHASE_SOLVE);
        if (stay.sea && !again)
            sea_solve(&chain->sea, stay.settings, smeared, stay.age + 1, growth_radius(&growth));
        const double residue =
            spectral_attempt(&chain->spectral, &stay, contour, again, chain->trace);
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
static void begin_direct(Chain *chain)
{
    const Settings *settings = &chain->settings;
    const Links *links = chain->links;
    const Field *drift = sea_is_due(chain) ? chain->direct.force.near : NULL;
    workspace_enter(&chain->workspace, PHASE_SMEAR);
    if (drift) {
        const Links *smeared = smearing_apply(&chain->direct.sea, links);
        workspace_enter(&chain->workspace, PHASE_SOLVE);
        sea_solve(&chain->sea, settings, smeared, chain->age + 1, 0);
        workspace_enter(&chain->workspace, PHASE_DRIFT);
        sea_drift(&chain->sea, settings, links, chain->sea.solution.psi, drift,
                  &chain->direct.insertions, &chain->direct.sea);
    }
    workspace_enter(&chain->workspace, PHASE_PLAQUETTES);
    const size_t width = (size_t)measured_series(settings) * links->ring.terms;
    integrator_begin(settings, &chain->direct, links, drift, chain->by_block, width);
    lattice_sum(links->lattice, chain->trace[0], chain->by_block, width);
}

static void begin_stay(Chain *chain)
{
    const Settings *settings = &chain->settings;
    const Kicks *last = chain->taken > 0 ? &chain->kicks[chain->taken - 1] : NULL;
    chain->steps = steps_in_stay(settings, chain->step, steps_since_sea(chain));
    chain->taken = 0;
    workspace_enter(&chain->workspace, PHASE_DRAW);
    kicks_draw(chain->kicks, chain->steps, settings, chain->links->lattice, chain->age + 1, last);
    chain->due = tries_spectral(settings) && begin_spectral(chain) ? DUE_SPECTRAL : DUE_DIRECT;
    if (chain->due == DUE_DIRECT) {
        chain->steps = 1;
        begin_direct(chain);
    }
    workspace_enter(&chain->workspace, chain->due == DUE_DIRECT ? PHASE_UPDATE : PHASE_ACCEPT);
}

static void finish_stay(Chain *chain)
{
    if (chain->due == DUE_SPECTRAL) {
        spectral_accept(&chain->spectral, chain->links, chain->by_block);
        chain->tally.spectral += chain->steps;
        chain->tally.points += (uint64_t)chain->steps * chain->attempt.points;
        chain->tally.error = fmax(chain->tally.error, chain->error);
    } else {
        integrator_finish(&chain->settings, &chain->direct, chain->links, chain->kicks, chain->age);
        stopwatch_enter(PART_PROJECTION);
        if (projects_at(&chain->settings, chain->age))
            links_reunitarise(chain->links);
        chain->tally.direct++;
    }
    chain->has_squares = chain->due == DUE_SPECTRAL;
    chain->due = DUE_NOTHING;
}

void chain_step(Chain *chain)
{
    if (chain->due == DUE_NOTHING)
        begin_stay(chain);
    chain->age++;
    chain->step++;
    if (++chain->taken == chain->steps)
        finish_stay(chain);
}

const double *chain_measure(Chain *chain)
{
    if (chain->due == DUE_NOTHING)
        begin_stay(chain);
    const double count =
        (double)PLANES * chain->settings.nc * (double)lattice_volume(chain->links->lattice);
    for (int n = 0; n < chain->settings.order; n++)
        chain->measured[n] = (0 - chain->trace[chain->taken][2 * n + 1]) / count;
    if (chain->settings.polyakov)
        polyakov_normalise(chain->links, chain->trace[chain->taken], chain->measured);
    return chain->measured;
}

Tally chain_tally(const Chain *chain)
{
    return chain->tally;
}
