#include "fermion/zeromodes.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "fermion/clover.h"
#include "fermion/wave.h"

enum { MODES = SPINS_MAX, PARTS = 2 * MODES * MODES }; /* the real numbers of one H^(n) */

struct ZeroModes {
    const Lattice *lattice;
    Quark quark;
    Dirac *dirac;
    Wave wave;
    Vec *memory;
    Solution omega[MODES];
    Clover room;
    const Clover *clover;
    double *by_block;
    double complex h[2 * MAX_ORDER + 1][MODES][MODES];
};

static void place(ZeroModes *modes, const Lattice *lattice, Arena *arena, const Quark *quark,
                  int terms)
{
    modes->clover = clover_place(&modes->room, lattice, arena, quark, terms);
    for (int a = 0; a < MODES; a++)
        solution_place(&modes->omega[a], lattice, arena, FERMIONS_WILSON, terms);
    modes->by_block = (double *)arena_take(arena, lattice->blocks * (terms + 1) * PARTS / LANES);
}

static size_t workspace_size(const Lattice *lattice, const Quark *quark, int terms)
{
    ZeroModes *modes = xcalloc(1, sizeof *modes);
    Arena arena = {0};
    place(modes, lattice, &arena, quark, terms);
    free(modes);
    return arena.most;
}

size_t zeromodes_size(const Lattice *lattice, int terms, const Quark *quark)
{
    return workspace_size(lattice, quark, terms) + dirac_size(lattice, FERMIONS_WILSON);
}

ZeroModes *zeromodes_create(const Lattice *lattice, int terms, Quark quark)
{
    ZeroModes *modes = xcalloc(1, sizeof *modes);
    quark.mass = (BetaSeries){.count = 1};
    quark.theta = 0;
    quark.deflated = true;
    modes->lattice = lattice;
    modes->wave = wave_of(lattice, &quark);
    modes->quark = quark;
    modes->dirac = dirac_create(lattice, &quark);
    modes->memory = lanes_alloc(workspace_size(lattice, &quark, terms));
    place(modes, lattice, &(Arena){.base = modes->memory}, &quark, terms);
    for (int a = 0; a < MODES; a++)
        wave_set(&modes->wave, lattice, modes->omega[a].psi, 1U << a);
    return modes;
}

void zeromodes_destroy(ZeroModes *modes)
{
    if (!modes)
        return;
    dirac_destroy(modes->dirac);
    free(modes->memory);
    free(modes);
}

static void project(ZeroModes *modes, int n)
{
    const Lattice *lattice = modes->lattice;
    SWEEP (block, lattice->blocks) {
        double *sum = memset(modes->by_block + block * PARTS, 0, PARTS * sizeof *sum);
        for (int a = 0; a < MODES; a++) {
            for (int b = 0; b < MODES; b++, sum += 2)
                wave_add_overlap(&modes->wave, lattice, modes->omega[a].psi,
                                 &modes->omega[b].psi[n], block, a, sum);
        }
    }
    double total[MODES][MODES][2];
    lattice_sum(lattice, &total[0][0][0], modes->by_block, PARTS);
    const double norm = lattice->nc * (double)lattice_volume(lattice);
    for (int a = 0; a < MODES; a++) {
        for (int b = 0; b < MODES; b++)
            modes->h[n][a][b] = -(total[a][b][0] + I * total[a][b][1]) / norm;
    }
}

/* The twist leaves the gluon no zero mode, so H^(1) = 0. */
static void mix(const ZeroModes *modes, int n, size_t block)
{
    const size_t count = modes->omega->psi->width / 2;
    for (int k = 2; k < n; k++) {
        const VecComplex *in[MODES];
        VecComplex *out[MODES];
        for (int a = 0; a < MODES; a++) {
            in[a] = (const VecComplex *)field_at(&modes->omega[a].psi[n - k], block);
            out[a] = (VecComplex *)field_at(&modes->omega[a].psi[n], block);
        }
        for (size_t i = 0; i < count; i++) {
            const VecComplex x[MODES] = {in[0][i], in[1][i], in[2][i], in[3][i]};
            UNROLL
            for (int b = 0; b < MODES; b++) {
                VecComplex sum = out[b][i];
                UNROLL
                for (int a = 0; a < MODES; a++)
                    sum = complex_madd(sum, x[a], complex_of(modes->h[k][a][b]));
                out[b][i] = sum;
            }
        }
    }
}

static bool complete_order(void *context, int n)
{
    ZeroModes *modes = context;
    if (n > 0)
        project(modes, n);
    if (n == 0 || n == modes->omega->top)
        return false;
    SWEEP (block, modes->lattice->blocks)
        mix(modes, n, block);
    return true;
}

void zeromodes_mass(ZeroModes *modes, const Links *links, double *mass)
{
    clover_prepare(modes->clover, links);
    dirac_recurse(modes->dirac, links, modes->clover, modes->omega, MODES, complete_order, modes);
    for (int n = 1; n <= modes->omega->top; n++) {
        mass[n - 1] = 0;
        for (int a = 0; a < MODES; a++)
            mass[n - 1] -= creal(modes->h[n][a][a]) / MODES;
    }
}

/* The hops have sent all the orders but the top one. */
Renormalisation zeromodes_renormalise(const ZeroModes *modes, const Links *links)
{
    return bilinears_renormalise(links, &modes->quark, modes->omega, modes->by_block);
}
