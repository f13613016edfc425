#include "fermion/hop.h"

#include <string.h>

#include "series/matrix.h"

enum { MATRIX = sizeof(Matrix) / sizeof(Vec) };

/* The factor of a hop, with the staggered phase and the phase of the boundary in time. */
INLINE VecComplex hop_factor(const Stencil *stencil, const Hop *hop, size_t block, int step)
{
    const Lattice *lattice = stencil->lattice;
    const int mu = step % DIMENSIONS;
    double complex factor = hop->factor;
    if (lattice->neighbour[block][step].wraps)
        factor *= step == TIME ? stencil->boundary : conj(stencil->boundary);
    const Vec phase = stencil->phase[block % lattice->slice_blocks][mu];
    return (VecComplex){creal(factor) * phase, cimag(factor) * phase};
}

/* half = factor (V^+ psi)_a. */
INLINE void take_half(Matrix *restrict half, const Matrix *psi, int spins, const Hop *hop, int a,
                      VecComplex factor)
{
    if (spins == 1) {
        FOR_ELEMENT (i, j)
            half->e[i][j] = complex_mul(factor, psi->e[i][j]);
        return;
    }
    const VecComplex mix = complex_mul(factor, complex_of(hop->mix[a]));
    const Matrix *own = &psi[a], *partner = &psi[hop->partner[a]];
    FOR_ELEMENT (i, j)
        half->e[i][j] = complex_madd(complex_mul(factor, own->e[i][j]), mix, partner->e[i][j]);
}

/* psi += V_a half. */
INLINE void give_half(Matrix *restrict psi, const Matrix *half, int spins, const Hop *hop, int a)
{
    matrix_add(&psi[a], half, false);
    if (spins == 1)
        return;
    const VecComplex mix = complex_of(conj(hop->mix[a]));
    Matrix *partner = &psi[hop->partner[a]];
    FOR_ELEMENT (i, j)
        partner->e[i][j] = complex_madd(partner->e[i][j], mix, half->e[i][j]);
}

/* half[j] = factor (V^+ psi[j](x + step))_a for j < count. spare has room for as many. */
static void gather(const Stencil *stencil, const Hop *hop, size_t block, int step, int a,
                   double sign, const Field *psi, int count, Matrix *half, Matrix *spare)
{
    const Neighbour neighbour = stencil->lattice->neighbour[block][step];
    const bool crosses = neighbour.crosses;
    const VecComplex factor = complex_scale(sign, hop_factor(stencil, hop, block, step));
    for (int j = 0; j < count; j++) {
        prefetch_tick();
        take_half(crosses ? &spare[j] : &half[j],
                  (const Matrix *)field_stored(&psi[j], neighbour, step), stencil->action.spins,
                  hop, a, factor);
    }
    /* The staggered phase does not change along the step, so the lanes may move after it. */
    if (crosses)
        lattice_cross(stencil->lattice, step, FORM_MATRIX, (Vec *)half, (const Vec *)spare, count);
}

/* The coefficients g^1 .. g^count of the link along a step, before any adjoint. */
static const Matrix *link_along(const Links *links, size_t block, int step, int count,
                                Matrix *spare)
{
    const Field *link = &links->link[step % DIMENSIONS];
    if (step < BACKWARD)
        return (const Matrix *)field_at(link, block);
    const Neighbour neighbour = links->lattice->neighbour[block][step];
    const Vec *stored = field_stored(link, neighbour, step);
    if (!neighbour.crosses)
        return (const Matrix *)stored;
    lattice_cross(links->lattice, step, FORM_MATRIX, (Vec *)spare, stored, count);
    return spare;
}

/* out[n] = sum of u[n + sources - 1 - j] half[j] over j < sources, for n < targets. */
INLINE void middle_product(Matrix *restrict out, int targets, const Matrix *u, const Matrix *half,
                           int sources, Product how)
{
    for (int first = 0; first < sources; first += CONVOLUTION_TILE) {
        const int count = sources - first < CONVOLUTION_TILE ? sources - first : CONVOLUTION_TILE;
        for (int n = 0; n < targets; n++) {
            Matrix sum;
            if (first > 0)
                matrix_copy(&sum, &out[n]);
            else
                matrix_zero(&sum);
            matrix_convolve(&sum, &u[n + sources - 1 - first], &half[first], count, how);
            matrix_copy(&out[n], &sum);
        }
    }
}

INLINE void add_projection(Packed *force, double weight, const Matrix *outer)
{
    Packed term;
    matrix_project(&term, outer);
    packed_add(force, lanes_splat(weight), &term);
}

/* force[n] += weight Pi(phi[n] xi^+) for n < count. */
static void add_drift(Packed *force, double weight, const Matrix *phi, int count, const Matrix *xi)
{
    for (int n = 0; n < count; n++) {
        Matrix outer;
        prefetch_tick();
        matrix_mul(&outer, &phi[n], xi, ADJ_B);
        add_projection(&force[n], weight, &outer);
    }
}

static const Compensation *compensation_of(const HopRange *range)
{
    return range->drift ? range->drift->compensation : NULL;
}

/* The series of the half a of phi_mu. */
static Matrix *phi_at(const Stencil *stencil, const HopRange *range, size_t block, int mu, int a)
{
    const Field *phi = &range->drift->compensation->phi[mu];
    return (Matrix *)field_at(phi, block) + phi->matrices / stencil->action.halves * a;
}

/* psi[n] += V_a right phi[n - 1] for first <= n < end. */
static void feed_back(const Stencil *stencil, const HopRange *range, size_t block, int mu, int a,
                      int first, int end)
{
    const Compensation *compensation = range->drift->compensation;
    const Packed *re = (const Packed *)field_at(&compensation->right_re[mu], block);
    const Packed *im = (const Packed *)field_at(&compensation->right_im[mu], block);
    const Matrix *phi = phi_at(stencil, range, block, mu, a);
    Matrix right, term;
    FOR_ELEMENT (i, j) {
        const VecComplex x = packed_element(re, i, j), y = packed_element(im, i, j);
        right.e[i][j] = (VecComplex){x.re - y.im, x.im + y.re};
    }
    for (int n = first; n < end; n++) {
        prefetch_tick();
        matrix_mul(&term, &right, &phi[n - 1], PLAIN);
        give_half((Matrix *)field_at(&range->psi[n], block), &term, stencil->action.spins,
                  &stencil->action.hop[mu], a);
    }
}

/* Adds a forward hop, with its sign reversed, to phi. That completes the order middle - 1. */
static void keep_hop(const Stencil *stencil, const HopRange *range, size_t block, int mu, int a,
                     const Matrix *hopped)
{
    Matrix *phi = phi_at(stencil, range, block, mu, a);
    for (int n = range->middle - 1; n < range->end; n++, hopped++) {
        prefetch_tick();
        FOR_ELEMENT (i, j)
            phi[n].e[i][j] = complex_sub(phi[n].e[i][j], hopped->e[i][j]);
    }
    if (range->middle < range->end)
        feed_back(stencil, range, block, mu, a, range->middle, range->middle + 1);
}

/* The hops will feed back all of phi, which leaves one of the two contact terms to do here. */
static void begin_drift(const Stencil *stencil, const HopRange *range, size_t block)
{
    const Action *action = &stencil->action;
    for (int n = 1; n < range->end; n++)
        memset(field_at(&range->psi[n], block), 0, action->spins * sizeof(Matrix));
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Matrix *u = (const Matrix *)field_at(&range->links->link[mu], block);
        for (int a = 0; a < action->halves; a++) {
            Matrix *phi = phi_at(stencil, range, block, mu, a), spare;
            if (action->contact == 0) {
                memset(phi, 0, range->end * sizeof *phi);
                continue;
            }
            gather(stencil, &action->hop[mu], block, mu, a, -action->contact, range->source, 1, phi,
                   &spare);
            for (int n = 1; n < range->end; n++)
                matrix_mul(&phi[n], &u[n - 1], phi, PLAIN);
            feed_back(stencil, range, block, mu, a, 1, range->end);
        }
    }
}

/* chi[n spins + spin] for n < end. */
static void form_chi(const Stencil *stencil, const HopRange *range, size_t block, Matrix *chi)
{
    const Action *action = &stencil->action;
    const size_t size = action->spins * sizeof *chi;
    memcpy(chi, field_at(range->source, block), size);
    memset(chi + action->spins, 0, (range->end - 1) * size);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        Matrix left, term;
        matrix_unpack(&left,
                      (const Packed *)field_at(&range->drift->compensation->left[mu], block));
        for (int a = 0; a < action->halves; a++) {
            const Matrix *phi = phi_at(stencil, range, block, mu, a);
            for (int n = 1; n < range->end; n++) {
                matrix_mul(&term, &left, &phi[n - 1], PLAIN);
                give_half(chi + n * action->spins, &term, action->spins, &action->hop[mu], a);
            }
        }
    }
}

static void end_drift(const Stencil *stencil, const HopRange *range, size_t block)
{
    const Action *action = &stencil->action;
    const int orders = range->end, spins = action->spins;
    Matrix *chi = (Matrix *)lanes_scratch((size_t)MATRIX * (spins + 2) * (orders + 1));
    Matrix *half = chi + spins * orders, *outer = half + orders + 1;
    form_chi(stencil, range, block, chi);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        Packed *force = (Packed *)field_at(&range->drift->force[mu], block);
        prefetch_round();
        field_prefetch(stencil->lattice, &range->drift->compensation->phi[mu], block + 1);
        memset(force, 0, (orders + 1) * sizeof *force);
        for (int a = 0; a < action->halves; a++) {
            for (int n = 0; n < orders; n++)
                take_half(&half[n], chi + n * spins, spins, &action->hop[mu], a, complex_of(1));
            /* Each factor is taken to begin at g^1, which makes the g^2 of the drift. */
            matrix_cauchy(outer, phi_at(stencil, range, block, mu, a), half, orders + 1, ADJ_B);
            for (int n = 1; n <= orders; n++)
                add_projection(&force[n], range->drift->weight, &outer[n]);
        }
    }
}

/* Queues what one hop reads. The hop back along x finds its data in the cache, and queues what the
 * next block reads for all its hops. */
static void prefetch_hop(const Stencil *stencil, const HopRange *range, size_t block, int step)
{
    const Lattice *lattice = stencil->lattice;
    if (block >= lattice->blocks)
        return;
    if (step == BACKWARD) {
        for (int n = range->middle; n < range->end; n++)
            field_prefetch(lattice, &range->psi[n], block + 1);
        if (range->drift && !range->drift->compensation)
            field_prefetch(lattice, range->source, block + 1);
        return;
    }
    const Neighbour neighbour = lattice->neighbour[block][step];
    const Field *link = &range->links->link[step % DIMENSIONS];
    for (int j = range->first; j < range->middle; j++)
        prefetch_later(field_stored(&range->psi[j], neighbour, step), range->psi->width);
    prefetch_later(step < BACKWARD ? field_at(link, block) : field_stored(link, neighbour, step),
                   (size_t)MATRIX * (range->end - range->first - 1));
    if (step >= BACKWARD || !range->drift)
        return;
    const size_t count = range->end - range->middle + 1;
    const Compensation *compensation = range->drift->compensation;
    if (!compensation) {
        prefetch_later(field_at(&range->drift->force[step], block) + MATRIX / 2 * range->middle,
                       MATRIX / 2 * count);
        return;
    }
    field_prefetch(lattice, &compensation->right_re[step], block);
    field_prefetch(lattice, &compensation->right_im[step], block);
    for (int a = 0; a < stencil->action.halves; a++)
        prefetch_later((const Vec *)(phi_at(stencil, range, block, step, a) + range->middle - 1),
                       MATRIX * count);
}

/* A round is a whole block while that fits in the cache with room to spare, and else one hop. */
static void prefetch_ahead(const Stencil *stencil, const HopRange *range, size_t block, int step)
{
    if (range->middle - range->first > 5) {
        prefetch_round();
        prefetch_hop(stencil, range, block + (step + 1) / STEPS, (step + 1) % STEPS);
    } else if (step == 0) {
        prefetch_round();
        for (int next = 0; next < STEPS; next++)
            prefetch_hop(stencil, range, block + 1, next);
    }
}

static void hop_block(const Stencil *stencil, const HopRange *range, size_t block)
{
    const Action *action = &stencil->action;
    const int sources = range->middle - range->first, targets = range->end - range->middle;
    const int reach = sources + targets - 1, spins = action->spins;
    Matrix *half = (Matrix *)lanes_scratch((size_t)MATRIX * (2 * sources + targets + reach));
    Matrix *hopped = half + sources, *spare = hopped + targets, *moved = spare + sources;
    const Field *later = range->psi + range->middle;
    const bool compensated = compensation_of(range);
    for (int n = 0; !compensated && range->first == 0 && n < targets; n++)
        memset(field_at(&later[n], block), 0, spins * sizeof(Matrix));

    for (int step = 0; step < (targets > 0 ? STEPS : BACKWARD); step++) {
        const Hop *hop = &action->hop[step];
        prefetch_ahead(stencil, range, block, step);
        const Matrix *u = link_along(range->links, block, step, reach, moved);
        /* Element n of an algebra series is g^(n+1), and the drift of psi[n] is at g^(n+2). */
        Packed *force = range->drift && !compensated && step < BACKWARD
                            ? (Packed *)field_at(&range->drift->force[step], block) + range->middle
                            : NULL;
        if (force && range->first == 0) {
            const int extra = range->middle == 1 ? 2 : 0;
            memset(force + 1 - extra, 0, (targets + extra) * sizeof(Packed));
        }
        for (int a = 0; a < action->halves; a++) {
            gather(stencil, hop, block, step, a, -1, range->psi + range->first, sources, half,
                   spare);
            if (step < BACKWARD)
                middle_product(hopped, targets, u, half, sources, PLAIN);
            else
                middle_product(hopped, targets, u, half, sources, ADJ_A);
            for (int n = 0; n < targets; n++) {
                prefetch_tick();
                give_half((Matrix *)field_at(&later[n], block), &hopped[n], spins, hop, a);
            }
            /* The last half, just before `hopped`, is its own hop with U^(0) = 1. */
            if (compensated && step < BACKWARD)
                keep_hop(stencil, range, block, step, a, hopped - 1);
            if (!force)
                continue;
            take_half(spare, (const Matrix *)field_at(range->source, block), spins, hop, a,
                      complex_of(1));
            add_drift(force, -range->drift->weight, hopped - 1, targets + 1, spare);
        }
    }
}

/* The adjoint of the hop along a step is the opposite hop, taken along the same step. */
static void free_adjoint(const Stencil *stencil, double diagonal, const Field *out, const Field *in,
                         size_t block)
{
    const Action *action = &stencil->action;
    Vec *psi = field_at(out, block);
    const Vec *own = field_at(in, block);
    prefetch_round();
    field_prefetch(stencil->lattice, out, block + 1);
    field_prefetch_neighbour(stencil->lattice, in, block + 1, TIME);
    field_prefetch_neighbour(stencil->lattice, in, block + 1, BACKWARD + TIME);
    for (size_t i = 0, n = out->width; i < n; i++)
        psi[i] = diagonal * own[i];
    for (int step = 0; step < STEPS; step++) {
        const Hop *hop = &action->hop[(step + BACKWARD) % STEPS];
        for (int a = 0; a < action->halves; a++) {
            Matrix half, spare;
            gather(stencil, hop, block, step, a, 1, in, 1, &half, &spare);
            give_half((Matrix *)psi, &half, action->spins, hop, a);
        }
    }
}

const HopKernels WITH_NC(hop_kernels, NC) = {hop_block, begin_drift, end_drift, free_adjoint};
