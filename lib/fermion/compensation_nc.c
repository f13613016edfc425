/* The work of the compensated drift on one block; dirac.h has its formulas. */
#include <string.h>

#include "fermion/spin.h"

/* psi[n] += V_a right.phi[n - 1] for first <= n < end. */
static void feed_back(const Stencil *stencil, const HopRange *range, size_t block, int mu, int a,
                      int first, int end)
{
    const Compensation *compensation = range->drift->compensation;
    const Packed *re = (const Packed *)field_at(&compensation->right_re[mu], block);
    const Packed *im = (const Packed *)field_at(&compensation->right_im[mu], block);
    const Matrix *phi = half_series(stencil, &compensation->phi[mu], block, a);
    Matrix right, term;
    FOR_ELEMENT (i, j) {
        const VecComplex x = packed_element(re, i, j), y = packed_element(im, i, j);
        right.e[i][j] = (VecComplex){x.re - y.im, x.im + y.re};
    }
    for (int n = first; n < end; n++) {
        colour_of(stencil)->act(&term, &right, &phi[n - 1], 1);
        give_half((Matrix *)field_at(&range->psi[n], block), &term, stencil->action.spins,
                  &stencil->action.hop[mu], a);
    }
}

void WITH_NC(keep_hop, NC)(const Stencil *stencil, const HopRange *range, size_t block, int mu,
                           int a, const Matrix *hopped)
{
    Matrix *phi = half_series(stencil, &range->drift->compensation->phi[mu], block, a);
    for (int n = range->middle - 1; n < range->end; n++, hopped++) {
        prefetch_tick();
        Matrix sum;
        if (is_fresh(stencil, range) && (n >= range->middle || n == 0))
            matrix_zero(&sum);
        else
            matrix_copy(&sum, &phi[n]);
        FOR_ELEMENT (i, j)
            phi[n].e[i][j] = complex_sub(sum.e[i][j], hopped->e[i][j]);
    }
    if (range->middle < range->end)
        feed_back(stencil, range, block, mu, a, range->middle, range->middle + 1);
}

/* The hops will feed back all of phi, which leaves one of the two contact terms to do here. */
void WITH_NC(begin_drift, NC)(const Stencil *stencil, const HopRange *range, size_t block)
{
    const Action *action = &stencil->action;
    for (int n = 1; n < range->end; n++)
        memset(field_at(&range->psi[n], block), 0, action->spins * sizeof(Matrix));
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Matrix *u = (const Matrix *)field_at(&range->links->link[mu], block);
        for (int a = 0; a < action->halves; a++) {
            Matrix *phi = half_series(stencil, &range->drift->compensation->phi[mu], block, a),
                   spare;
            gather(stencil, &action->hop[mu], block, mu, a, -action->contact, range->source, 1, phi,
                   &spare);
            colour_of(stencil)->transport_constant(phi, range->end, u);
            feed_back(stencil, range, block, mu, a, 1, range->end);
        }
    }
}

/* chi[n spins + spin] for n < end. spare has room for a series. */
static void form_chi(const Stencil *stencil, const HopRange *range, size_t block, Matrix *chi,
                     Matrix *spare)
{
    const Action *action = &stencil->action;
    const Compensation *compensation = range->drift->compensation;
    const size_t size = action->spins * sizeof *chi;
    memcpy(chi, field_at(range->source, block), size);
    memset(chi + action->spins, 0, (range->end - 1) * size);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        Matrix left;
        matrix_unpack(&left, (const Packed *)field_at(&compensation->left[mu], block));
        for (int a = 0; a < action->halves; a++) {
            colour_of(stencil)->act(spare, &left,
                                    half_series(stencil, &compensation->phi[mu], block, a),
                                    range->end - 1);
            for (int n = 1; n < range->end; n++)
                give_half(chi + n * action->spins, &spare[n - 1], action->spins, &action->hop[mu],
                          a);
        }
    }
}

void WITH_NC(end_drift, NC)(const Stencil *stencil, const HopRange *range, size_t block)
{
    const Action *action = &stencil->action;
    const Drift *drift = range->drift;
    const int orders = range->end, spins = action->spins;
    Matrix *chi = (Matrix *)lanes_scratch((size_t)MATRIX * (spins + 2) * (orders + 1));
    Matrix *half = chi + spins * orders, *spare = half + orders + 1;
    form_chi(stencil, range, block, chi, spare);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Field *phi = &drift->compensation->phi[mu];
        Packed *force = (Packed *)field_at(&drift->force[mu], block);
        prefetch_round();
        field_prefetch(stencil->lattice, phi, block + 1);
        memset(force, 0, (orders + 1) * sizeof *force);
        for (int a = 0; a < action->halves; a++) {
            for (int n = 0; n < orders; n++)
                take_half(&half[n], chi + n * spins, spins, &action->hop[mu], a, complex_of(1));
            colour_of(stencil)->pair(force + 1, drift->weight, half_series(stencil, phi, block, a),
                                     half, orders, spare);
        }
    }
}
