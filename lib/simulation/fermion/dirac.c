#include "fermion/dirac.h"

#include <stdlib.h>

#include "cli/alloc.h"
#include "fermion/hop.h"
#include "lattice/fourier.h"
#include "machine/stopwatch.h"

struct Dirac {
    Stencil stencil;
    const HopKernels *kernels;
    Quark quark;
    Filter *free_inverse; /* (M0^+ M0)^-1 */
    Field filtered;
};

#define HOPS(nc) [nc] = &WITH_NC(hop_kernels, nc),
static const HopKernels *const hop_kernels[] = {FOR_EACH_NC(HOPS)};

/* Below this, the inverse of M0^+ M0 would amplify round-off to more than 1e-4. */
static const double POLE = 1e-12;

static double inverse_square(const double p[DIMENSIONS], bool singlet, const void *context)
{
    const Dirac *dirac = context;
    if (singlet && dirac->quark.representation == REPRESENTATION_ADJOINT)
        return 0;
    double k[DIMENSIONS];
    for (int mu = 0; mu < DIMENSIONS; mu++)
        k[mu] = p[mu] - dirac->quark.shift[mu];
    const double square = dirac->stencil.action.free_square(k, dirac->quark.mass.term[0]);
    if (!(square > POLE) && dirac->quark.deflated)
        return 0;
    if (!(square > POLE))
        cli_fail("the free propagator has a pole at mass %g and boundary phase theta = %g; choose "
                 "another theta or mass",
                 dirac->quark.mass.term[0], dirac->quark.theta);
    return 1 / square;
}

static void tabulate_phases(Stencil *stencil)
{
    const Lattice *lattice = stencil->lattice;
    stencil->phase = (Vec(*)[DIMENSIONS])lanes_alloc(DIMENSIONS * lattice->slice_blocks);
    for (size_t block = 0; block < lattice->slice_blocks; block++) {
        for (int lane = 0; lane < LANES; lane++) {
            int x[DIMENSIONS];
            lattice_coordinates(lattice, block, lane, x);
            for (int mu = 0, sum = 0; mu < DIMENSIONS; sum += x[mu++])
                stencil->phase[block][mu][lane] = stencil->action.staggered && sum % 2 ? -1 : 1;
        }
    }
}

size_t fermion_width(const Lattice *lattice, Fermions kind)
{
    return fermion_action(kind).spins * form_size(FORM_MATRIX, lattice->nc);
}

size_t dirac_size(const Lattice *lattice, Fermions kind)
{
    Arena arena = {0};
    field_place(lattice, &arena, fermion_width(lattice, kind), FORM_MATRIX, HALO_BOTH);
    return arena.most + DIMENSIONS * lattice->slice_blocks +
           filter_size(lattice, fermion_action(kind).spins);
}

void solution_place(Solution *solution, const Lattice *lattice, Arena *arena, Fermions kind,
                    int top)
{
    solution->top = top;
    for (int n = 0; n <= top; n++)
        solution->psi[n] =
            field_place(lattice, arena, fermion_width(lattice, kind), FORM_MATRIX, HALO_BOTH);
}

Dirac *dirac_create(const Lattice *lattice, const Quark *quark)
{
    const Fermions kind = quark->kind;
    Dirac *dirac = xcalloc(1, sizeof *dirac);
    *dirac =
        (Dirac){.stencil = {lattice, fermion_action(kind), .representation = quark->representation},
                .kernels = hop_kernels[lattice->nc],
                .quark = *quark,
                .filtered = field_create(lattice, fermion_width(lattice, kind), FORM_MATRIX)};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        for (int wraps = 0; wraps <= 1; wraps++) {
            const double complex turn = cexp(I * (wraps * quark->theta - quark->shift[mu]));
            dirac->stencil.turn[mu][wraps] = turn;
            dirac->stencil.turn[BACKWARD + mu][wraps] = conj(turn);
        }
        /* Two forward hops close a loop around an extent of 2, which the compensation leaves out.
         */
        if (lattice->extent[mu] == 2)
            dirac->stencil.action.contact = 0;
    }
    tabulate_phases(&dirac->stencil);
    dirac->free_inverse =
        filter_create(lattice, dirac->stencil.action.spins, quark->theta, inverse_square, dirac);
    return dirac;
}

void dirac_destroy(Dirac *dirac)
{
    if (!dirac)
        return;
    filter_destroy(dirac->free_inverse);
    field_destroy(&dirac->filtered);
    free(dirac->stencil.phase);
    free(dirac);
}

static void subtract_mass(const Dirac *dirac, const Field *psi, int n)
{
    if (n < 2 || dirac->quark.mass.count < 2)
        return;
    SWEEP (block, dirac->stencil.lattice->blocks) {
        for (int k = 1; k < dirac->quark.mass.count && 2 * k <= n; k++)
            lanes_add(field_at(&psi[n], block), -dirac->quark.mass.term[k],
                      field_at(&psi[n - 2 * k], block), psi->width);
    }
}

/* out = M0^+ (M0^+ M0)^-1 in. Only the square is diagonal in momentum for staggered fermions. */
static void solve_free(const Dirac *dirac, const Field *out, const Field *in)
{
    const Lattice *lattice = dirac->stencil.lattice;
    const double diagonal = dirac->stencil.action.diagonal + dirac->quark.mass.term[0];
    stopwatch_enter(PART_FREE_SOLVE);
    filter_apply(dirac->free_inverse, &dirac->filtered, in);
    field_send(lattice, &dirac->filtered, HALO_BOTH);
    SWEEP_HALOS (block, lattice)
        dirac->kernels->free_adjoint(&dirac->stencil, diagonal, out, &dirac->filtered, block);
}

static void run_kernel(const Dirac *dirac, HopKernel *kernel, const HopRange *range)
{
    stopwatch_enter(PART_HOPS);
    SWEEP_HALOS (block, dirac->stencil.lattice)
        kernel(&dirac->stencil, range, block);
}

/* Only the order that was solved last has not been sent yet. On a circle, the powers that wrap
 * around must miss the later orders, of which the clock adds some, and an adjoint fermion meets
 * the link twice. */
static void hop(const Dirac *dirac, HopRange range, double radius)
{
    enum { SHORTEST_TRANSFORM = 44 }; /* below it, direct products are as fast */
    const Lattice *lattice = dirac->stencil.lattice;
    const int links = dirac->quark.representation == REPRESENTATION_ADJOINT ? 2 : 1;
    const int span = range.end - range.first;
    const Compensation *compensation = range.source->compensation;
    const int clock = compensation ? 2 * compensation->clock.count : 0;
    Circle circle = {0};
    if (radius > 0 && span >= SHORTEST_TRANSFORM) {
        circle = circle_create(lattice->nc, circle_points(links * span + clock), radius, 0);
        range.circle = &circle;
    }
    field_send(lattice, &range.psi[range.middle - 1], HALO_BOTH);
    run_kernel(dirac, dirac->kernels->hop, &range);
    circle_destroy(&circle);
}

typedef struct {
    const Dirac *dirac;
    const Links *links;
    const Source *source;
    const Solution *solutions;
    int count;
    double radius;
    OrderHook *complete; /* or NULL */
    void *context;
} Recursion;

static void solve_order(const Recursion *r, int n)
{
    if (r->complete && !r->complete(r->context, n))
        return;
    for (const Solution *s = r->solutions; s < r->solutions + r->count; s++) {
        subtract_mass(r->dirac, s->psi, n);
        solve_free(r->dirac, &s->psi[n], n == 0 && !r->complete ? &r->source->xi : &s->psi[n]);
    }
}

/* Solves the orders [first, end), on which all lower ones have acted already. Halving the range
 * makes most of the work large blocks of orders, which use each link many times in one sweep. */
static void solve_range(const Recursion *r, int first, int end)
{
    const int middle = (first + end) / 2;
    if (middle == first) {
        solve_order(r, first);
        return;
    }
    solve_range(r, first, middle);
    for (const Solution *s = r->solutions; s < r->solutions + r->count; s++)
        hop(r->dirac, (HopRange){r->links, r->source, s->psi, first, middle, end, NULL}, r->radius);
    solve_range(r, middle, end);
}

static void solve(const Recursion *r)
{
    const Dirac *dirac = r->dirac;
    const HopRange all = {r->links, r->source, r->solutions->psi, 0, 1, r->solutions->top + 1,
                          NULL};
    links_send(r->links, HALO_EARLIER);
    if (has_contact(&dirac->stencil, r->source->compensation)) {
        field_send(r->links->lattice, &r->source->xi, HALO_LATER);
        run_kernel(dirac, dirac->kernels->contact, &all);
    }
    solve_range(r, 0, all.end);
}

void dirac_invert(const Dirac *dirac, const Links *links, const Source *source,
                  const Solution *solution, double radius)
{
    solve(&(Recursion){dirac, links, source, solution, 1, radius, NULL, NULL});
}

void dirac_recurse(const Dirac *dirac, const Links *links, const Clover *clover,
                   const Solution *solutions, int count, OrderHook *complete, void *context)
{
    solve(&(Recursion){dirac, links, &(Source){.clover = clover}, solutions, count, 0, complete,
                       context});
}

void dirac_drift(const Dirac *dirac, const Links *links, const Source *source, const Field *psi,
                 double weight, const Field *force)
{
    const Lattice *lattice = links->lattice;
    stopwatch_enter(PART_DRIFT);
    /* The hops have sent all the orders but the last. */
    if (ring_is_point(&links->ring)) {
        field_send(lattice, &psi[0], HALO_LATER);
        field_send(lattice, &psi[1], HALO_LATER);
    } else {
        field_send(lattice, &psi[links->ring.terms - 2], HALO_LATER);
    }
    SWEEP_HALOS (block, lattice)
        dirac->kernels->drift(&dirac->stencil, links, source, psi, weight, force, block);
}
