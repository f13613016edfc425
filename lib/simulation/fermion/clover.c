#include "fermion/clover.h"

#include <string.h>

#include "fermion/corners.h"
#include "machine/stopwatch.h"

#define CORNERS(nc) [nc] = &WITH_NC(corner_kernels, nc),
static const CornerKernels *const corner_kernels[] = {FOR_EACH_NC(CORNERS)};

/* The entry of gamma_mu in a row, from the backward hop, which has 1 + gamma_mu. */
static double complex gamma_entry(const Action *action, int mu, int row, int *column)
{
    const Hop *hop = &action->hop[BACKWARD + mu];
    *column = row < HALVES_MAX ? hop->partner[row] : hop->partner[1] == row;
    return row < HALVES_MAX ? hop->mix[row] : conj(hop->mix[*column]);
}

static Plane plane_of(int mu, int nu)
{
    const Action action = fermion_action(FERMIONS_WILSON);
    Plane plane = {.mu = mu, .nu = nu};
    for (int s = 0, between; s < SPINS_MAX; s++) {
        plane.value[s] = gamma_entry(&action, mu, s, &between);
        plane.value[s] *= gamma_entry(&action, nu, between, &plane.column[s]);
    }
    return plane;
}

const Clover *clover_place(Clover *clover, const Lattice *lattice, Arena *arena, const Quark *quark,
                           int top)
{
    if (quark->csw.count == 0)
        return NULL;
    const Ring ring = ring_direct(lattice->nc, top);
    *clover = (Clover){.csw = quark->csw, .representation = quark->representation, .top = top};
    for (int i = 0; i < SPINS_MAX; i++)
        clover->entry[i] = field_place(lattice, arena, ring.group, FORM_MATRIX, HALO_NONE);
    clover->leaves = leaves_place(lattice, arena, &ring);
    return clover;
}

void clover_prepare(const Clover *clover, const Links *links)
{
    if (!clover || clover->top == 0)
        return;
    const Lattice *lattice = links->lattice;
    Links lower = *links;
    lower.ring = ring_direct(lattice->nc, clover->top);
    lower.ring.keeps_trace = true;
    stopwatch_enter(PART_CLOVER);
    links_send(links, HALO_LATER);
    for (int mu = 0; mu < TIME; mu++) {
        for (int nu = mu + 1; nu < DIMENSIONS; nu++) {
            const Plane plane = plane_of(mu, nu);
            leaves_form(&clover->leaves, &lower, mu, nu, NULL);
            SWEEP (block, lattice->blocks) {
                prefetch_round();
                for (int s = 0; s < SPINS_MAX; s += 2)
                    field_prefetch(lattice, &clover->entry[plane.column[s]], block + 1);
                for (int i = 0; nu == 1 && i < SPINS_MAX; i++)
                    memset(field_at(&clover->entry[i], block), 0, lower.ring.group * sizeof(Vec));
                corner_kernels[lattice->nc]->add_plane(
                    clover, &plane, leaves_sum(&clover->leaves, &lower, block, mu, nu), block);
            }
        }
    }
}

void insertions_place(Insertions *work, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    work->x = field_place(lattice, arena, ring->group, FORM_MATRIX, HALO_LATER);
    work->ahead = field_place(lattice, arena, ring->group, FORM_MATRIX, HALO_LATER);
    for (int i = 0; i < 2; i++)
        work->far[i] = field_place(lattice, arena, ring->algebra, ring->algebra_form, HALO_EARLIER);
}

/* force(x) += U(x) far(x - across) U(x)^+. */
static void carry_home(const Links *links, const Field *force, const Field *far, size_t block,
                       int mu, int across)
{
    const Ring *ring = &links->ring;
    Vec *sum = lanes_scratch(2 * ring->algebra), *spare = sum + ring->algebra;
    prefetch_round();
    field_prefetch(links->lattice, &force[mu], block + 1);
    field_prefetch(links->lattice, &links->link[mu], block + 1);
    field_prefetch_neighbour(links->lattice, far, block + 1, BACKWARD + across);
    ring->op->add_conjugate(ring, sum, field_at(&force[mu], block),
                            field_at(&links->link[mu], block),
                            field_neighbour(links->lattice, far, block, BACKWARD + across, spare));
    memcpy(field_at(&force[mu], block), sum, ring->algebra * sizeof(Vec));
}

static void add_plane_drift(const CloverDrift *drift, int mu, int nu)
{
    const Lattice *lattice = drift->links->lattice;
    const CornerKernels *kernels = corner_kernels[lattice->nc];
    const Insertions *work = drift->work;
    const Plane plane = plane_of(mu, nu);
    SWEEP (block, lattice->blocks)
        kernels->pair(drift, &plane, block);
    field_exchange(lattice, &work->x, halo_of(mu) | halo_of(nu));
    field_shift(lattice, &work->ahead, &work->x, mu);
    field_send(lattice, &work->ahead, halo_of(nu));
    SWEEP_HALOS (block, lattice)
        kernels->insert(drift, &plane, block);
    field_send(lattice, &work->far[0], halo_of(BACKWARD + mu));
    field_send(lattice, &work->far[1], halo_of(BACKWARD + nu));
    SWEEP_HALOS (block, lattice) {
        carry_home(drift->links, drift->force, &work->far[0], block, nu, mu);
        carry_home(drift->links, drift->force, &work->far[1], block, mu, nu);
    }
}

void clover_drift(const Insertions *work, const Links *links, const Source *source,
                  const Field *psi, double weight, const Field *force)
{
    const CloverDrift drift = {
        work, links, source, psi, force, weight, fermion_action(FERMIONS_WILSON).contact};
    stopwatch_enter(PART_CLOVER);
    links_send(links, HALO_LATER);
    for (int mu = 0; mu < TIME; mu++) {
        for (int nu = mu + 1; nu < DIMENSIONS; nu++)
            add_plane_drift(&drift, mu, nu);
    }
}
