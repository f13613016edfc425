#include <string.h>

#include "fermion/spin.h"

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
        prefetch_later((const Vec *)(half_series(stencil, &compensation->phi[step], block, a) +
                                     range->middle - 1),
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
    const ColourOps *colour = colour_of(stencil);
    const int sources = range->middle - range->first, targets = range->end - range->middle;
    const int reach = sources + targets - 1, spins = action->spins;
    Matrix *half = (Matrix *)lanes_scratch((size_t)MATRIX * (2 * sources + targets + reach));
    Matrix *hopped = half + sources, *spare = hopped + targets, *moved = spare + sources;
    const Field *later = range->psi + range->middle;
    const bool compensated = range->drift && range->drift->compensation;
    for (int n = 0; is_fresh(stencil, range) && n < targets; n++)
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
            Matrix *inner = range->inner
                                ? half_series(stencil, &range->inner[step], block, a) + range->first
                                : NULL;
            colour->transport(hopped, targets, u, step >= BACKWARD, half, sources, inner,
                              range->first == 0);
            for (int n = 0; n < targets; n++) {
                prefetch_tick();
                give_half((Matrix *)field_at(&later[n], block), &hopped[n], spins, hop, a);
            }
            /* The last half, just before `hopped`, is its own hop with U^(0) = 1. */
            if (compensated && step < BACKWARD)
                WITH_NC(keep_hop, NC)(stencil, range, block, step, a, hopped - 1);
            if (!force)
                continue;
            take_half(spare, (const Matrix *)field_at(range->source, block), spins, hop, a,
                      complex_of(1));
            colour->pair_constant(force, -range->drift->weight, hopped - 1, targets + 1, spare);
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

const HopKernels WITH_NC(hop_kernels, NC) = {hop_block, WITH_NC(begin_drift, NC),
                                             WITH_NC(end_drift, NC), free_adjoint};
