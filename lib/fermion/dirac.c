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

Field halves_place(const Lattice *lattice, Arena *arena, Fermions kind, int top)
{
    const size_t matrices = (size_t)fermion_action(kind).halves * (top + 1);
    return field_place(lattice, arena, matrices * form_size(FORM_MATRIX, lattice->nc), FORM_MATRIX,
                       HALO_NONE);
}

void solution_place(Solution *solution, const Lattice *lattice, Arena *arena, const Quark *quark,
                    int top)
{
    solution->top = top;
    for (int n = 0; n <= top; n++)
        solution->psi[n] = field_place(lattice, arena, fermion_width(lattice, quark->kind),
                                       FORM_MATRIX, HALO_BOTH);
    for (int step = 0; quark->representation == REPRESENTATION_ADJOINT && step < STEPS; step++)
        solution->inner[step] = halves_place(lattice, arena, quark->kind, top);
}

Dirac *dirac_create(const Lattice *lattice, const Quark *quark)
{
    const Fermions kind = quark->kind;
    Dirac *dirac = xcalloc(1, sizeof *dirac);
    *dirac = (Dirac){.stencil = {lattice, fermion_action(kind), quark->representation,
                                 .boundary = cexp(I * quark->theta)},
                     .kernels = hop_kernels[lattice->nc],
                     .quark = *quark,
                     .filtered = field_create(lattice, fermion_width(lattice, kind), FORM_MATRIX)};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        dirac->stencil.turn[mu] = cexp(-I * quark->shift[mu]);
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

/* Only the order that was solved last has not been sent yet. */
static void hop(const Dirac *dirac, const HopRange *range)
{
    field_send(dirac->stencil.lattice, &range->psi[range->middle - 1], HALO_BOTH);
    run_kernel(dirac, dirac->kernels->hop, range);
}

/* Solves the orders [first, end), on which all lower ones have acted already. Halving the range
 * makes most of the work large blocks of orders, which use each link many times in one sweep. */
static void solve_range(const Dirac *dirac, HopRange range, int first, int end)
{
    if (end - first == 1) {
        subtract_mass(dirac, range.psi, first);
        solve_free(dirac, &range.psi[first], first == 0 ? range.source : &range.psi[first]);
        return;
    }
    range.first = first;
    range.middle = (first + end) / 2;
    range.end = end;
    solve_range(dirac, range, first, range.middle);
    hop(dirac, &range);
    solve_range(dirac, range, range.middle, end);
}

void dirac_invert(const Dirac *dirac, const Links *links, const Field *source,
                  const Solution *solution, const Drift *drift)
{
    const int top = solution->top;
    const Field *inner =
        dirac->quark.representation == REPRESENTATION_ADJOINT ? solution->inner : NULL;
    links_send(links, HALO_EARLIER);
    const HopRange last = {links, source, solution->psi, inner, drift, top, top + 1, top + 1};
    if (has_contact(&dirac->stencil, drift)) {
        field_send(links->lattice, source, HALO_LATER);
        run_kernel(dirac, dirac->kernels->begin_drift, &last);
    }
    solve_range(dirac, last, 0, top + 1);
    if (drift)
        hop(dirac, &last);
    if (drift && drift->compensation)
        run_kernel(dirac, dirac->kernels->end_drift, &last);
}
