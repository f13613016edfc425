#include "fermion/bilinears.h"

#include <math.h>
#include <string.h>

enum { MODES = SPINS_MAX, POWERS = 2 * MAX_ORDER + 1 };

#define CARRY(nc) [nc] = WITH_NC(carry, nc),
static CarryKernel *const carry[] = {FOR_EACH_NC(CARRY)};

/* A matrix between the modes, and a series of them. */
typedef double complex ModeTerm[MODES][MODES];
typedef struct {
    ModeTerm e[POWERS];
} ModeMatrix;

typedef struct {
    const Links *links;
    Representation representation;
    const Solution *omega;
    ModeTerm *by_block;
    int terms;
    size_t colours; /* the complex numbers of one spin */
} Modes;

/* The colour matrix psi_spin + mix psi_partner of a fermion. */
typedef struct {
    int spin, partner;
    double complex mix;
} Component;

enum { ON_SITE = -1 };

static const VecComplex *fermion_at(const Field *psi, const Lattice *lattice, size_t block, int mu)
{
    return (const VecComplex *)(mu == ON_SITE
                                    ? field_at(psi, block)
                                    : field_stored(psi, lattice->neighbour[block][mu], mu));
}

/* A component of a mode at x or x + mu, with 0 for the top power. Queues the next block's. */
static void take(const Modes *modes, VecComplex *restrict out, Component c, int mode, size_t block,
                 int mu)
{
    const Lattice *lattice = modes->links->lattice;
    const size_t colours = modes->colours, own = c.spin * colours, partner = c.partner * colours;
    const VecComplex mix = complex_of(c.mix);
    for (int n = 0; n < modes->terms; n++, out += colours) {
        const Field *field = &modes->omega[mode].psi[n];
        const VecComplex *psi = fermion_at(field, lattice, block, mu);
        for (size_t i = 0; i < colours; i++)
            out[i] = complex_madd(psi[own + i], mix, psi[partner + i]);
        psi = fermion_at(field, lattice, (block + 1) % lattice->blocks, mu);
        prefetch_later(&psi[own].re, 2 * colours);
        prefetch_later(&psi[partner].re, partner == own ? 0 : 2 * colours);
    }
    memset(out, 0, colours * sizeof *out);
}

/* sum[a][b] += Tr left_a[j]^+ right_b[-j] over j < count, for two modes on each side, which lie
 * `gap` apart. Their sums and factors fit in 16 registers. */
static void add_traces(VecComplex sum[2][2], const VecComplex *left, const VecComplex *right,
                       size_t gap, size_t colours, int count)
{
    prefetch_tick();
    VecComplex s[2][2] = {{sum[0][0], sum[0][1]}, {sum[1][0], sum[1][1]}};
    for (int j = 0; j < count; j++, left += colours, right -= colours) {
        for (size_t i = 0; i < colours; i++) {
            const VecComplex y[2] = {{lanes_pin(right[i].re), lanes_pin(right[i].im)},
                                     {lanes_pin(right[gap + i].re), lanes_pin(right[gap + i].im)}};
            UNROLL
            for (int pass = 0; pass < 4; pass++) {
                const int a = pass % 2, imaginary = pass / 2;
                const Vec x = lanes_pin(imaginary ? left[a * gap + i].im : left[a * gap + i].re);
                UNROLL
                for (int b = 0; b < 2; b++) {
                    s[a][b].re = lanes_pin(s[a][b].re + x * (imaginary ? y[b].im : y[b].re));
                    s[a][b].im =
                        lanes_pin(imaginary ? s[a][b].im - x * y[b].re : s[a][b].im + x * y[b].im);
                }
            }
        }
    }
    UNROLL
    for (int ab = 0; ab < 4; ab++)
        sum[ab / 2][ab % 2] = s[ab / 2][ab % 2];
}

/* out = Tr left_a^+ right_b as a series, summed over a block. A few powers of the left at a time
 * keep the factors in the first-level cache. */
static void contract(const Modes *modes, ModeTerm *out, const VecComplex *left,
                     const VecComplex *right)
{
    const Lattice *lattice = modes->links->lattice;
    const size_t colours = modes->colours, gap = (modes->terms + 1) * colours;
    const int tile = 1 + (int)(4096 / (colours * sizeof *left));
    for (int quarter = 0; quarter < 4; quarter++) {
        const int a = quarter & 2, b = 2 * (quarter & 1);
        VecComplex sum[POWERS][2][2];
        memset(sum, 0, (modes->terms + 1) * sizeof *sum);
        for (int j = 0; j < modes->terms; j += tile) {
            for (int n = j; n <= modes->terms; n++)
                add_traces(sum[n], left + a * gap + j * colours,
                           right + b * gap + (n - j) * colours, gap, colours,
                           n - j < tile ? n - j + 1 : tile);
        }
        for (int n = 0; n <= modes->terms; n++) {
            for (int i = 0; i < 2; i++)
                for (int k = 0; k < 2; k++)
                    out[n][a + i][b + k] = lattice_block_sum(lattice, sum[n][i][k].re) +
                                           I * lattice_block_sum(lattice, sum[n][i][k].im);
        }
    }
}

/* The sum over x of Tr left(x)^+ right(x), or of Tr left(x)^+ U_mu(x) right(x + mu). */
static void overlap(const Modes *modes, ModeMatrix *out, Component left, Component right, int mu)
{
    const Lattice *lattice = modes->links->lattice;
    const int terms = modes->terms;
    const size_t gap = (terms + 1) * modes->colours;
    SWEEP (block, lattice->blocks) {
        VecComplex *l = (VecComplex *)lanes_scratch(2 * gap * (2 * MODES + 2));
        VecComplex *r = l + MODES * gap, *ahead = r + MODES * gap, *spare = ahead + gap;
        prefetch_round();
        for (int a = 0; a < MODES; a++) {
            take(modes, l + a * gap, left, a, block, ON_SITE);
            if (mu == ON_SITE) {
                take(modes, r + a * gap, right, a, block, ON_SITE);
                continue;
            }
            const bool crosses = lattice->neighbour[block][mu].crosses;
            take(modes, crosses ? spare : ahead, right, a, block, mu);
            if (crosses)
                lattice_cross(lattice, mu, FORM_MATRIX, (Vec *)ahead, (Vec *)spare, terms);
            carry[lattice->nc](modes->representation, terms, (Vec *)(r + a * gap),
                               field_at(&modes->links->link[mu], block), (Vec *)ahead,
                               (Vec *)spare);
        }
        contract(modes, modes->by_block + block * (terms + 1), l, r);
    }
    lattice_sum(lattice, (double *)out->e, (double *)modes->by_block,
                (terms + 1) * sizeof *out->e / sizeof(double));
}

/* x += c y + sign (c y)^+. */
static void add_hermitian(int terms, ModeMatrix *x, double complex c, const ModeMatrix *y, int sign)
{
    for (int n = 0; n <= terms; n++) {
        for (int a = 0; a < MODES; a++)
            for (int b = 0; b < MODES; b++)
                x->e[n][a][b] += c * y->e[n][a][b] + sign * conj(c * y->e[n][b][a]);
    }
}

/* x = norm^-1 x, where the constant term of norm is diagonal. */
static void normalise(int terms, ModeMatrix *x, const ModeMatrix *norm)
{
    for (int n = 0; n <= terms; n++) {
        for (int ab = 0; ab < MODES * MODES; ab++) {
            const int a = ab / MODES, b = ab % MODES;
            for (int k = 1; k <= n; k++)
                for (int c = 0; c < MODES; c++)
                    x->e[n][a][b] -= norm->e[k][a][c] * x->e[n - k][c][b];
            x->e[n][a][b] /= creal(norm->e[0][a][a]);
        }
    }
}

/* sum += weight Tr x y. */
static void add_trace(int terms, double *sum, double weight, const ModeMatrix *x,
                      const ModeMatrix *y)
{
    for (int n = 0; n <= terms; n++) {
        for (int k = 0; k <= n; k++)
            for (int a = 0; a < MODES; a++)
                for (int b = 0; b < MODES; b++)
                    sum[n] += weight * creal(x->e[k][a][b] * y->e[n - k][b][a]);
    }
}

/* z = x/y, or its root. */
static void divide(int terms, double *z, const double *x, const double *y, bool root)
{
    for (int n = 0; n <= terms; n++) {
        z[n] = x[n];
        for (int k = 1; k <= n; k++)
            z[n] -= y[k] * z[n - k];
        z[n] /= y[0];
    }
    for (int n = 0; root && n <= terms; n++) {
        for (int k = 1; k < n; k++)
            z[n] -= z[k] * z[n - k];
        z[n] = n == 0 ? sqrt(z[0]) : z[n] / (2 * z[0]);
    }
}

/* gamma_5 is diagonal, and gamma_mu joins an upper spin a to the lower spin partner[a], by the mix
 * of the backward hop. So eight pairs of spins give all the local operators. The backward hop is
 * the adjoint of the forward one, and gamma_5 turns the halves of one into those of the other. */
Renormalisation bilinears_renormalise(const Links *links, const Quark *quark,
                                      const Solution omega[SPINS_MAX], double *by_block)
{
    const int terms = links->ring.terms, nc = links->lattice->nc;
    ModeTerm *partial = (ModeTerm *)by_block;
    const Modes modes = {links, quark->representation, omega, partial, terms, (size_t)nc * nc};
    const Action action = fermion_action(FERMIONS_WILSON);
    ModeMatrix part, norm = {0}, pseudoscalar = {0}, chiral[HALVES_MAX][HALVES_MAX];
    for (int s = 0; s < SPINS_MAX; s++) {
        const int upper = s / 2, lower = HALVES_MAX + s % 2;
        overlap(&modes, &part, (Component){s, s, 0}, (Component){s, s, 0}, ON_SITE);
        add_hermitian(terms, &norm, s < HALVES_MAX ? 0.5 : -0.5, &part, 1);
        add_hermitian(terms, &pseudoscalar, 0.5, &part, 1);
        overlap(&modes, &chiral[s / 2][s % 2], (Component){upper, upper, 0},
                (Component){lower, lower, 0}, ON_SITE);
    }
    double jj[POWERS] = {0}, jv[POWERS] = {0}, aa[POWERS] = {0}, pp[POWERS] = {0};
    normalise(terms, &pseudoscalar, &norm);
    add_trace(terms, pp, 1, &pseudoscalar, &pseudoscalar);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Hop *on = &action.hop[mu], *back = &action.hop[BACKWARD + mu];
        ModeMatrix current = {0}, vector = {0}, axial = {0};
        for (int a = 0; a < HALVES_MAX; a++) {
            overlap(&modes, &part, (Component){a, back->partner[a], back->mix[a]},
                    (Component){a, on->partner[a], on->mix[a]}, mu);
            add_hermitian(terms, &current, on->factor * cexp(-I * quark->shift[mu]), &part, -1);
            const ModeMatrix *pair = &chiral[a][back->partner[a] - HALVES_MAX];
            add_hermitian(terms, &vector, back->mix[a], pair, -1);
            add_hermitian(terms, &axial, -back->mix[a], pair, 1);
        }
        normalise(terms, &current, &norm);
        normalise(terms, &vector, &norm);
        normalise(terms, &axial, &norm);
        add_trace(terms, jj, 1, &current, &current);
        add_trace(terms, jv, 1, &current, &vector);
        add_trace(terms, aa, -1, &axial, &axial);
    }
    Renormalisation factors = {0};
    divide(terms, factors.z[Z_V], jj, jv, false);
    divide(terms, factors.z[Z_A], jj, aa, true);
    divide(terms, factors.z[Z_P_OVER_S], (const double[POWERS]){MODES}, pp, true);
    return factors;
}
