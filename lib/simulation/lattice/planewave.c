/* With x = cell v + y, where v numbers the cells and y the sites of one, and with the momentum
 * number k = cuts k' + c, the transform is a short one from v to c across the lanes, the twiddle
 * exp(-2 pi i c y/L), and a transform from y to k' across the blocks. */
#include "lattice/planewave.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "lattice/crossing.h"
#include "series/butterfly.h"

enum { MOST_STAGES = 3, MOST_WAVES = NC_MAX * NC_MAX };

/* One radix-2 stage of decimation in frequency between the lanes that differ in one bit. */
typedef struct {
    VecInt partner;
    Vec sign;
    VecComplex twiddle;
    bool twiddled;
} LaneStage;

struct PlaneWaves {
    LaneStage stage[MOST_STAGES];
    const Lattice *lattice;
    int stages;
    int fine[MOST_WAVES][DIMENSIONS]; /* the fine momentum in units of 2 pi/(Nc L) */
    int column[NC_MAX][NC_MAX];       /* Gamma_q has its entry of row i in column[q / Nc][i] */
    VecComplex *projector;            /* [q][i]: conj Gamma_q, times the phase of the lane's cell */
    VecComplex *phase;                /* [place][q] */
    double complex *slice_phase;      /* [slice][q] */
    double theta;
};

static void set_lane(VecComplex *z, int lane, double complex value)
{
    z->re[lane] = creal(value);
    z->im[lane] = cimag(value);
}

/* The stages leave c in bit-reversed order. */
static int lane_frequency(const Lattice *lattice, int lane, int mu)
{
    int c = 0;
    for (int bit = 1; bit < lattice->cuts[mu]; bit *= 2)
        c = 2 * c + (lane_cell(lattice, lane, mu) & bit ? 1 : 0);
    return c;
}

static void plan_stages(PlaneWaves *waves)
{
    const Lattice *lattice = waves->lattice;
    for (int mu = 0; mu < TIME; mu++) {
        for (int half = lattice->cuts[mu] / 2; half > 0; half /= 2) {
            LaneStage *stage = &waves->stage[waves->stages++];
            stage->twiddled = half > 1;
            for (int lane = 0; lane < LANES; lane++) {
                const int v = lane_cell(lattice, lane, mu);
                stage->partner[lane] = lane ^ half * lane_stride(lattice, mu);
                stage->sign[lane] = v & half ? -1 : 1;
                set_lane(&stage->twiddle, lane,
                         v & half ? root_of_unity(-(v % half), 2L * half) : 1);
            }
        }
    }
}

/* The n of Omega Gamma Omega^+ = exp(2 pi i n/Nc) Gamma. */
static int fine_momentum(const Monomial *omega, const Monomial *gamma)
{
    const Monomial left = monomial_mul(omega, gamma), right = monomial_mul(gamma, omega);
    const double turns = carg(left.phase[0] * conj(right.phase[0])) / (2 * M_PI);
    return (int)(lround(turns * omega->nc) + omega->nc) % omega->nc;
}

/* The phase that a wave of Gamma_q gains across the lattice in time. */
static double boundary_phase(const PlaneWaves *waves, int q)
{
    return waves->theta + 2 * M_PI * waves->fine[q][TIME] / waves->lattice->nc;
}

static void tabulate_wave(PlaneWaves *waves, int q, const Monomial *gamma)
{
    const Lattice *lattice = waves->lattice;
    const int nc = lattice->nc, *fine = waves->fine[q];
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Monomial omega = twist_matrix(nc, lattice->twist, mu);
        waves->fine[q][mu] = fine_momentum(&omega, gamma);
    }
    for (int t = 0; t < lattice->length[TIME]; t++)
        waves->slice_phase[t * nc * nc + q] = cexp(
            -I * boundary_phase(waves, q) * (lattice->first[TIME] + t) / lattice->extent[TIME]);
    for (int lane = 0; lane < LANES; lane++) {
        double complex of_cell = 1;
        for (int mu = 0; mu < TIME; mu++)
            of_cell *=
                root_of_unity(-fine[mu] * lane_cell(lattice, lane, mu), nc * lattice->cuts[mu]);
        for (int i = 0; i < nc; i++) {
            waves->column[q / nc][i] = gamma->column[i];
            set_lane(&waves->projector[q * nc + i], lane, of_cell * conj(gamma->phase[i]));
        }
        for (size_t place = 0; place < lattice->slice_blocks; place++) {
            int y[DIMENSIONS];
            lattice_coordinates(lattice, place, 0, y);
            double turns = 0;
            for (int mu = 0; mu < TIME; mu++) {
                const int period = nc * lattice->extent[mu];
                turns +=
                    (double)((nc * lane_frequency(lattice, lane, mu) + fine[mu]) * y[mu] % period) /
                    period;
            }
            set_lane(&waves->phase[place * nc * nc + q], lane, cexp(-2 * M_PI * I * turns));
        }
    }
}

size_t planewaves_size(const Lattice *lattice)
{
    return lattice->slice_blocks * form_size(FORM_MATRIX, lattice->nc);
}

PlaneWaves *planewaves_create(const Lattice *lattice, double theta)
{
    const int nc = lattice->nc;
    PlaneWaves *waves = xaligned(64, 1, sizeof *waves);
    *waves = (PlaneWaves){
        .lattice = lattice,
        .projector = (VecComplex *)lanes_alloc(nc * form_size(FORM_MATRIX, nc)),
        .phase = (VecComplex *)lanes_alloc(planewaves_size(lattice)),
        .slice_phase = xcalloc((size_t)lattice->length[TIME] * nc * nc, sizeof *waves->slice_phase),
        .theta = theta};
    plan_stages(waves);
    const Monomial clock = twist_matrix(nc, lattice->twist, 0);
    const Monomial shift = twist_matrix(nc, lattice->twist, 1);
    Monomial shifted = twist_matrix(nc, TWIST_XY, TIME);
    for (int q = 0; q < nc * nc; shifted = monomial_mul(&shifted, &shift)) {
        Monomial gamma = shifted;
        for (int i = 0; i < nc; i++, q++, gamma = monomial_mul(&clock, &gamma))
            tabulate_wave(waves, q, &gamma);
    }
    return waves;
}

void planewaves_destroy(PlaneWaves *waves)
{
    free(waves->projector);
    free(waves->phase);
    free(waves->slice_phase);
    free(waves);
}

/* Transposes each 2 x 2 tile of (re, im), which is its own inverse. The pairs of the even lanes
 * end up in the first vector, and those of the odd lanes in the second. */
INLINE VecComplex interleave(VecComplex z)
{
#if LANES == 8
    return (VecComplex){SHUFFLE(z.re, z.im, 0, 8, 2, 10, 4, 12, 6, 14),
                        SHUFFLE(z.re, z.im, 1, 9, 3, 11, 5, 13, 7, 15)};
#elif LANES == 4
    return (VecComplex){SHUFFLE(z.re, z.im, 0, 4, 2, 6), SHUFFLE(z.re, z.im, 1, 5, 3, 7)};
#else
    return (VecComplex){SHUFFLE(z.re, z.im, 0, 2), SHUFFLE(z.re, z.im, 1, 3)};
#endif
}

INLINE VecComplex lane_butterfly(const LaneStage *stage, VecComplex z)
{
    return (VecComplex){lanes_permute(z.re, stage->partner) + stage->sign * z.re,
                        lanes_permute(z.im, stage->partner) + stage->sign * z.im};
}

INLINE const double complex *phases_in_time(const PlaneWaves *waves, size_t block)
{
    const Lattice *lattice = waves->lattice;
    return waves->slice_phase + block / lattice->slice_blocks * lattice->nc * lattice->nc;
}

void planewaves_analyse(const PlaneWaves *waves, size_t block, VecComplex *restrict amplitude,
                        const Vec *matrix)
{
    const int nc = waves->lattice->nc, stages = waves->stages;
    const VecComplex *m = (const VecComplex *)matrix;
    const double complex *in_time = phases_in_time(waves, block);
    const VecComplex *phase = waves->phase + block % waves->lattice->slice_blocks * nc * nc;
    for (int shift = 0, q = 0; shift < nc; shift++) {
        const int *column = waves->column[shift];
        for (int clock = 0; clock < nc; clock++, q++) {
            VecComplex z = complex_mul(waves->projector[q * nc], m[column[0]]);
            for (int i = 1; i < nc; i++)
                z = complex_madd(z, waves->projector[q * nc + i], m[i * nc + column[i]]);
            UNROLL
            for (int s = 0; s < MOST_STAGES; s++) {
                if (s >= stages)
                    continue;
                z = lane_butterfly(&waves->stage[s], z);
                if (waves->stage[s].twiddled)
                    z = complex_mul(z, waves->stage[s].twiddle);
            }
            amplitude[q] =
                interleave(complex_mul(z, complex_mul(phase[q], complex_of(in_time[q]))));
        }
    }
}

void planewaves_synthesise(const PlaneWaves *waves, size_t block, Vec *restrict matrix,
                           const VecComplex *amplitude)
{
    const int nc = waves->lattice->nc, stages = waves->stages;
    const double complex *in_time = phases_in_time(waves, block);
    const VecComplex *phase = waves->phase + block % waves->lattice->slice_blocks * nc * nc;
    VecComplex *m = (VecComplex *)matrix, wave[nc * nc];
    for (int q = 0; q < nc * nc; q++) {
        VecComplex z = complex_mul(interleave(amplitude[q]),
                                   complex_conj(complex_mul(phase[q], complex_of(in_time[q]))));
        UNROLL
        for (int s = MOST_STAGES - 1; s >= 0; s--) {
            if (s >= stages)
                continue;
            if (waves->stage[s].twiddled)
                z = complex_mul(z, complex_conj(waves->stage[s].twiddle));
            z = lane_butterfly(&waves->stage[s], z);
        }
        wave[q] = z;
    }
    for (int shift = 0; shift < nc; shift++) {
        for (int i = 0; i < nc; i++) {
            VecComplex sum = complex_splat(0, 0);
            for (int q = shift * nc; q < (shift + 1) * nc; q++)
                sum = complex_madd(sum, complex_conj(waves->projector[q * nc + i]), wave[q]);
            m[i * nc + waves->column[shift][i]] = sum;
        }
    }
}

void planewaves_momentum(const PlaneWaves *waves, int q, int slot, const int k[DIMENSIONS],
                         double p[DIMENSIONS])
{
    const Lattice *lattice = waves->lattice;
    const int lane = slot % (LANES / 2) * 2 + slot / (LANES / 2);
    for (int mu = 0; mu < TIME; mu++) {
        const int coarse = lattice->cuts[mu] * k[mu] + lane_frequency(lattice, lane, mu);
        p[mu] =
            2 * M_PI * (coarse + (double)waves->fine[q][mu] / lattice->nc) / lattice->extent[mu];
    }
    p[TIME] = (2 * M_PI * k[TIME] + boundary_phase(waves, q)) / lattice->extent[TIME];
}
