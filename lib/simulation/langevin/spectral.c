#include "langevin/spectral.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "machine/stopwatch.h"

/* For so many vectors on each block. */
static size_t pair_stride(const Lattice *lattice, size_t width)
{
    Arena pair = {0};
    arena_take(&pair, lattice->blocks * width);
    return pair.used;
}

static void place_pair(Pair *pair, const Settings *settings, const Lattice *lattice, Arena *arena,
                       Ring ring)
{
    pair->links = (Links){.lattice = lattice, .ring = ring};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        pair->links.link[mu] = field_view(lattice, arena, ring.group, FORM_MATRIX, link_halo(mu));
    for (int side = 0; settings->fermions != FERMIONS_NONE && side < 2; side++)
        pair->psi[side] = field_view(lattice, arena, fermion_width(lattice, settings->fermions),
                                     FORM_MATRIX, HALO_LATER);
    stages_place_near(&pair->stages, settings, lattice, arena, ring);
    stages_place(&pair->stages, settings, lattice, arena, ring);
    smearing_place(&pair->stages.sea, settings->stout, lattice, arena, ring, NULL, true);
}

/* The last fifth of the pairs is seldom needed. With fermions, its links follow on into the values
 * of psi, and wait until the other pairs have spent theirs. */
static void place_values(Spectral *spectral, const Settings *settings, const Lattice *lattice,
                         Arena *arena, size_t solution_end, Workspace *workspace)
{
    const int pairs = contour_most_points(2 * settings->order) / 2;
    const bool sea = settings->fermions != FERMIONS_NONE;
    const size_t matrix = form_size(FORM_MATRIX, lattice->nc);
    spectral->room = sea ? pairs - pairs / 5 : pairs;
    spectral->link_stride = pair_stride(lattice, matrix * 2 * DIMENSIONS);
    size_t begin = arena->used, late = begin + spectral->room * spectral->link_stride;
    spectral->link_values = arena_take(arena, late - begin);
    workspace_mark(workspace, REGION_LINKS, begin, late);
    workspace_mark(workspace, REGION_LATE_LINKS, late, begin + pairs * spectral->link_stride);
    if (!sea)
        return;
    arena_skip_to(arena, solution_end);
    spectral->psi_stride = pair_stride(lattice, 2 * fermion_width(lattice, settings->fermions));
    begin = arena->used, late = begin + spectral->room * spectral->psi_stride;
    spectral->psi_values = arena_take(arena, pairs * spectral->psi_stride);
    workspace_mark(workspace, REGION_PSI, begin, late);
    workspace_mark(workspace, REGION_LATE_PSI, late, arena->used);
}

void spectral_place(Spectral *spectral, const Settings *settings, const Lattice *lattice,
                    int threads, int steps, Arena *arena, size_t solution_end, Workspace *workspace)
{
    const Ring ring = ring_point(settings->nc, 2 * settings->order, 0);
    *spectral = (Spectral){.workspace = workspace,
                           .hands = lattice->ranks == 1 && threads <= PAIRS_AT_ONCE ? threads : 1};
    place_values(spectral, settings, lattice, arena, solution_end, workspace);
    size_t begin = arena->used;
    for (int hand = 0; hand < spectral->hands; hand++)
        place_pair(&spectral->hand[hand], settings, lattice, arena, ring);
    workspace_mark(workspace, REGION_HANDS, begin, arena->used);
    begin = arena->used;
    spectral->trace =
        (double *)arena_take(arena, steps * lattice->blocks * measured_series(settings) *
                                            contour_most_points(ring.terms) / LANES +
                                        1);
    workspace_mark(workspace, REGION_TRACES, begin, arena->used);
}

void spectral_release(Spectral *spectral)
{
    circle_destroy(&spectral->circle);
}

static Values link_values(const Spectral *spectral, int mu, size_t block)
{
    const Links *links = &spectral->hand->links;
    Vec *first = spectral->link_values + (mu * links->lattice->blocks + block) * links->ring.group;
    return (Values){
        {first, first + links->ring.group / 2}, spectral->link_stride, 0, spectral->pairs};
}

static Terms link_terms(const Links *links, int mu, size_t block)
{
    return (Terms){field_at(&links->link[mu], block), form_size(FORM_MATRIX, links->ring.nc), 0,
                   links->ring.terms};
}

/* From the vector `offset` of a block on. */
static Values psi_values(const Spectral *spectral, size_t block, size_t offset)
{
    const size_t width = spectral->hand->psi->width;
    Vec *first = spectral->psi_values + block * width + offset;
    return (Values){{first, first + spectral->hand->links.lattice->blocks * width},
                    spectral->psi_stride,
                    0,
                    spectral->pairs};
}

/* Takes psi from the solution, or unless `earlier` is NULL from its values on that circle. */
static void evaluate_psi(const Spectral *spectral, const Solution *solution, const Circle *earlier)
{
    const Lattice *lattice = spectral->hand->links.lattice;
    const Field *psi = solution->psi;
    const size_t matrix = form_size(FORM_MATRIX, lattice->nc), end = solution->top + 1;
    SWEEP (block, lattice->blocks) {
        prefetch_round();
        for (size_t n = 0; !earlier && n < end; n++)
            field_prefetch(lattice, &psi[n], block + 1);
        for (size_t offset = 0; offset < psi->width; offset += matrix) {
            const Values values = psi_values(spectral, block, offset);
            Terms terms = {field_at(psi, block) + offset, psi[end > 1].data - psi->data, 0,
                           (int)end};
            if (earlier) {
                terms = (Terms){lanes_scratch(end * matrix), matrix, 0, (int)end};
                circle_interpolate(earlier, terms, values, false, NULL);
            }
            circle_evaluate(&spectral->circle, values, terms, true);
        }
        butterfly_flush();
    }
}

static void evaluate_links(const Spectral *spectral, const Links *links, int first, int end)
{
    SWEEP (block, links->lattice->blocks) {
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            links_prefetch_next(links->lattice, links->link, block, mu);
            Values values = link_values(spectral, mu, block);
            values.first = first, values.end = end;
            circle_evaluate(&spectral->circle, values, link_terms(links, mu, block), true);
        }
        butterfly_flush();
    }
}

static size_t trace_width(const Spectral *spectral, const Stay *stay)
{
    return (size_t)measured_series(stay->settings) * 2 * spectral->pairs;
}

static double *trace_of(const Spectral *spectral, const Stay *stay, int step)
{
    return spectral->trace + step * stay->links->lattice->blocks * trace_width(spectral, stay);
}

static void step_pair(const Spectral *spectral, const Stay *stay, Pair *hand, int pair)
{
    const Settings *settings = stay->settings;
    hand->links.ring.g = spectral->circle.g[pair];
    for (int mu = 0; mu < DIMENSIONS; mu++)
        hand->links.link[mu].data =
            link_values(spectral, mu, 0).side[0] + pair * spectral->link_stride;
    for (int side = 0; stay->sea && side < 2; side++)
        hand->psi[side].data = psi_values(spectral, 0, 0).side[side] + pair * spectral->psi_stride;
    if (stay->steps == 0)
        smearing_in_place(&hand->stages.sea.force, &hand->links, settings->stout, NULL);
    else if (stay->sea)
        smearing_apply(&hand->stages.sea, &hand->links);
    for (int step = 0; step < stay->steps; step++) {
        integrator_begin(settings, &hand->stages, &hand->links, NULL,
                         trace_of(spectral, stay, step) + 2 * (size_t)pair,
                         trace_width(spectral, stay));
        /* The plaquettes have work enough to hide the fetching of the links; the drift has not. */
        if (stay->sea && step == 0)
            sea_drift(stay->sea, settings, &hand->links, hand->psi, hand->stages.force.near,
                      &hand->stages.insertions, &hand->stages.sea);
        integrator_finish(settings, &hand->stages, &hand->links, &stay->kicks[step],
                          stay->age + step + 1);
        stopwatch_enter(PART_PROJECTION);
        if (projects_at(settings, stay->age + step + 1))
            links_reunitarise(&hand->links);
    }
    stopwatch_enter(PART_OTHER);
}

static void step_pairs(Spectral *spectral, const Stay *stay, int first, int end)
{
    const int threads = omp_get_max_threads(), count = end - first;
    const int apart = threads <= spectral->hands ? count - count % threads : 0;
    stopwatch_enter(PART_EVALUATE);
    workspace_enter(spectral->workspace, first == 0 ? PHASE_PAIRS : PHASE_LATE_PAIRS);
    evaluate_links(spectral, stay->links, first, end);
    SWEEP (n, apart)
        step_pair(spectral, stay, &spectral->hand[omp_get_thread_num()], first + (int)n);
    for (int pair = first + apart; pair < end; pair++)
        step_pair(spectral, stay, spectral->hand, pair);
}

bool spectral_keeps_psi(const Spectral *spectral)
{
    return spectral->pairs <= spectral->room;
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
                const VecComplex *u =
                    (const VecComplex *)(link_values(spectral, mu, block).side[0] +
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

double spectral_attempt(Spectral *spectral, const Stay *stay, Contour contour, bool again,
                        double trace[][MOST_MEASURED * 2 * MAX_ORDER])
{
    const Links *links = stay->links;
    Circle earlier = spectral->circle;
    spectral->circle = circle_create(links->ring.nc, contour.points, contour.radius, stay->age);
    spectral->pairs = contour.points / 2;
    stopwatch_enter(PART_EVALUATE);
    workspace_enter(spectral->workspace, again ? PHASE_PSI_AGAIN : PHASE_PSI);
    if (stay->sea)
        evaluate_psi(spectral, &stay->sea->solution, again ? &earlier : NULL);
    circle_destroy(&earlier);
    step_pairs(spectral, stay, 0, spectral_keeps_psi(spectral) ? spectral->pairs : spectral->room);
    if (!spectral_keeps_psi(spectral))
        step_pairs(spectral, stay, spectral->room, spectral->pairs);
    double *values = xcalloc(trace_width(spectral, stay), sizeof *values);
    for (int step = 0; step < stay->steps; step++) {
        lattice_sum(links->lattice, values, trace_of(spectral, stay, step),
                    trace_width(spectral, stay));
        for (size_t s = 0; s < (size_t)measured_series(stay->settings); s++)
            circle_coefficients(&spectral->circle, trace[step] + s * links->ring.terms,
                                links->ring.terms, values + s * contour.points);
    }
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
                prefetch_later(link_values(spectral, next_mu, next).side[0] +
                                   pair * spectral->link_stride,
                               spectral->hand->links.ring.group);
            circle_interpolate(&spectral->circle, link_terms(links, mu, block),
                               link_values(spectral, mu, block), true, sum);
        }
        butterfly_flush();
        for (int k = 0; k < terms; k++)
            square[block * terms + k] = lattice_block_sum(links->lattice, sum[k]);
    }
}
