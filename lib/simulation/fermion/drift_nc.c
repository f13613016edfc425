/* The drift on one block; dirac.h has its formulas. Each factor carries one of its two g. */
#include "fermion/spin.h"

static void prefetch_drift(const Links *links, const Source *source, const Field *psi, int count,
                           const Field *force, size_t block)
{
    const Lattice *lattice = links->lattice;
    prefetch_round();
    for (int k = 0; k < count; k++)
        field_prefetch_neighbour(lattice, &psi[k], block, TIME);
    field_prefetch(lattice, &source->xi, block);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        field_prefetch(lattice, &links->link[mu], block);
        field_prefetch(lattice, &force[mu], block);
        if (source->compensation)
            field_prefetch(lattice, &source->compensation->left[mu], block);
    }
}

/* phi = the half a of H_mu (psi - c xi). spare has room for two such series. */
static void form_phi(const Stencil *stencil, const Links *links, const Source *source,
                     const Field *psi, size_t block, int mu, int a, const Series *phi,
                     Matrix *spare)
{
    const Hop *hop = &stencil->action.hop[mu];
    const Series half = {spare + phi->end, 0, phi->end, phi->g};
    const Series u = {(Matrix *)field_at(&links->link[mu], block), 0, phi->end, phi->g};
    gather(stencil, hop, block, mu, a, 1, psi, &half, spare);
    if (has_contact(stencil, source->compensation)) {
        Matrix xi, room[2];
        gather(stencil, hop, block, mu, a, 1, &source->xi, &(Series){&xi, 0, 1, NULL}, spare);
        const Series contact = series_lift(room, -stencil->action.contact, &xi, phi->g);
        for (int k = 0; k < contact.end; k++)
            matrix_add(&half.m[k], &contact.m[k], false);
    }
    series_zero(*phi);
    colour_transport(stencil->representation, phi, &u, false, &half, spare);
}

/* chi = weight (xi + left.phi), with the spins of each matrix side by side. phi has the series of
 * each direction and half in turn. Returns the number of matrices that each spin has. */
static int form_chi(const Stencil *stencil, const Source *source, size_t block, double weight,
                    Series phi, Matrix *chi, Matrix *spare)
{
    const Action *action = &stencil->action;
    const int spins = action->spins, sides = phi.g ? 2 : 1;
    for (int spin = 0; spin < spins; spin++) {
        series_lift(spare, weight, (const Matrix *)field_at(&source->xi, block) + spin, phi.g);
        for (int k = 0; k < sides; k++)
            matrix_copy(&chi[k * spins + spin], &spare[k]);
    }
    if (!source->compensation)
        return sides;
    series_zero((Series){chi + sides * spins, sides * spins, phi.end * spins, NULL});
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        Matrix left;
        matrix_unpack(&left, (const Packed *)field_at(&source->compensation->left[mu], block));
        for (int a = 0; a < action->halves; a++, phi.m += phi.end) {
            const Series term = {spins > 1 ? spare : chi, 0, phi.end, phi.g};
            if (spins > 1)
                series_zero(term);
            WITH_NC(colour_act, NC)
            (stencil->representation, &term, weight, &source->compensation->clock, &left, &phi);
            if (spins > 1)
                give_half(chi, &term, spins, &action->hop[mu], a);
        }
    }
    return phi.end;
}

void WITH_NC(drift_block, NC)(const Stencil *stencil, const Links *links, const Source *source,
                              const Field *psi, double weight, const Field *force, size_t block)
{
    const Action *action = &stencil->action;
    const Ring *ring = &links->ring;
    const double complex *g = ring_is_point(ring) ? &ring->g : NULL;
    const int count = g ? 2 : ring->terms - 1, spins = action->spins;
    const int phis = DIMENSIONS * action->halves * count;
    Matrix *first = (Matrix *)lanes_scratch((size_t)MATRIX * (phis + (spins + 2) * count + 1));
    Matrix *chi = first + phis, *spare = chi + spins * count;
    prefetch_drift(links, source, psi, count, force, block + 1);

    Series phi = {first, 0, count, g};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        for (int a = 0; a < action->halves; a++, phi.m += count)
            form_phi(stencil, links, source, psi, block, mu, a, &phi, spare);
    }
    phi.m = first;
    const Series half = {spins > 1 ? spare : chi, 0,
                         form_chi(stencil, source, block, weight, phi, chi, spare), g};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Series outer = series_zero((Series){spare + count, 0, g ? 2 : ring->terms, g});
        for (int a = 0; a < action->halves; a++, phi.m += count) {
            for (int k = 0; spins > 1 && k < half.end; k++)
                take_half(&half, k, chi + k * spins, spins, &action->hop[mu], a, complex_of(1));
            colour_pair(stencil->representation, &outer, &phi, &half);
        }
        Vec *out = field_at(&force[mu], block);
        ring->op->project(ring, g ? (Vec *)spare : out, (const Vec *)outer.m);
        if (g)
            matrix_add((Matrix *)out, spare, false);
    }
}
