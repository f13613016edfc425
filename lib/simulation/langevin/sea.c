#include "langevin/sea.h"

#include <math.h>

#include "lattice/noise.h"
#include "machine/stopwatch.h"

void sea_place_noise(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena)
{
    const bool compensated = settings->drift == DRIFT_COMPENSATED;
    sea->source.xi = field_place(lattice, arena, fermion_width(lattice, settings->fermions),
                                 FORM_MATRIX, compensated ? HALO_LATER : HALO_NONE);
    if (!compensated)
        return;
    noise_place(sea->compensation.left, lattice, arena);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        sea->compensation.right[mu] = field_place(
            lattice, arena, form_size(FORM_MATRIX, lattice->nc), FORM_MATRIX, HALO_NONE);
}

static Quark quark_of(const Settings *settings)
{
    return (Quark){settings->fermions, settings->representation, settings->mass,
                   .theta = M_PI,      .csw = settings->csw,     .stout = settings->stout};
}

void sea_place_solution(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena)
{
    /* The drift carries g^2. */
    const int top = 2 * settings->order - 2;
    const Quark quark = quark_of(settings);
    solution_place(&sea->solution, lattice, arena, settings->fermions, top);
    sea->source.clover = clover_place(&sea->clover, lattice, arena, &quark, top);
}

void sea_open(Sea *sea, const Settings *settings, const Lattice *lattice)
{
    sea->compensation.clock = settings->clock;
    const Quark quark = quark_of(settings);
    sea->dirac = dirac_create(lattice, &quark);
}

void sea_close(Sea *sea)
{
    dirac_destroy(sea->dirac);
}

/* w. One fermion field stands for all its smells and tastes. */
static double weight(const Settings *settings)
{
    const int smells = settings->representation == REPRESENTATION_ADJOINT ? 1 : settings->nc;
    return (double)settings->sea_every * settings->nf /
           (smells * fermion_action(settings->fermions).tastes);
}

/* right += z x, or right = z x if `fresh`, for an antihermitian x in FORM_PACKED. */
static void add_unpacked(const Lattice *lattice, const Field *right, double complex z,
                         const Field *x, bool fresh)
{
    const int nc = lattice->nc;
    SWEEP (block, lattice->blocks) {
        VecComplex *out = (VecComplex *)field_at(right, block);
        const Vec *in = field_at(x, block), zero = lanes_splat(0);
        for (int i = 0; i < nc; i++) {
            for (int j = 0; j < nc; j++, out++) {
                const Vec upper = in[i * nc + j], lower = in[j * nc + i];
                const VecComplex element = {i < j   ? upper
                                            : i > j ? -lower
                                                    : zero,
                                            i < j ? lower : upper};
                *out = complex_madd(fresh ? complex_splat(0, 0) : *out, complex_of(z), element);
            }
        }
    }
}

/* The parts of `right` pass through the room of `left`. */
static void draw_compensation(const Lattice *lattice, const Compensation *compensation,
                              const Settings *settings, uint64_t step, double scale)
{
    const uint64_t seed = settings->seed;
    const NoiseKey part[] = {{seed, step + 2, NOISE_LINK}, {seed, step, NOISE_COMPENSATION}};
    for (int imaginary = 0; imaginary <= 1; imaginary++) {
        noise_links(lattice, compensation->left, part[imaginary], settings->twin, scale);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            add_unpacked(lattice, &compensation->right[mu], imaginary ? I : 1,
                         &compensation->left[mu], !imaginary);
    }
    noise_links(lattice, compensation->left, (NoiseKey){seed, step + 1, NOISE_LINK}, settings->twin,
                scale);
}

void sea_solve(Sea *sea, const Settings *settings, const Links *links, uint64_t step, double radius)
{
    const Lattice *lattice = links->lattice;
    const NoiseKey xi =
        noise_of_twin((NoiseKey){settings->seed, step, NOISE_FERMION}, settings->twin);
    const Compensation *compensation = sea->source.compensation =
        settings->drift == DRIFT_COMPENSATED ? &sea->compensation : NULL;
    stopwatch_enter(PART_NOISE);
    noise_gaussian(lattice, &sea->source.xi, xi, 0.5);
    if (compensation) {
        const double scale = sqrt(settings->tau) * weight(settings) / 4;
        draw_compensation(lattice, compensation, settings, step, scale);
    }
    clover_prepare(sea->source.clover, links);
    dirac_invert(sea->dirac, links, &sea->source, &sea->solution, radius);
}

void sea_drift(const Sea *sea, const Settings *settings, const Links *links, const Field *psi,
               const Field *force, const Insertions *work, Smearing *smearing)
{
    const Links *smeared = settings->stout.steps > 0 ? &smearing->links : links;
    const Field *out = smeared == links ? force : smearing->force.near;
    dirac_drift(sea->dirac, smeared, &sea->source, psi, settings->tau * weight(settings), out);
    if (sea->source.clover)
        clover_drift(work, smeared, &sea->source, psi, settings->tau * weight(settings), out);
    smearing_pull_back(smearing, links, force);
}
