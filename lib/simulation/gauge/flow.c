#include "gauge/flow.h"

#include <math.h>
#include <stdlib.h>

#include "cli/progress.h"

enum { STAGES = 3 };
static const double A[STAGES] = {0, -17.0 / 32, -32.0 / 27}, B[STAGES] = {0.25, 8.0 / 9, 0.75};

void flow_place(Force *force, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    force_place_near(force, lattice, arena, ring);
    force_place_far(force, (GaugeAction){0}, lattice, arena, ring);
}

size_t wilson_flow_size(const Lattice *lattice, const Ring *ring)
{
    Force force;
    Arena arena = {0};
    flow_place(&force, lattice, &arena, ring);
    return arena.most;
}

void flow_stage(Force *force, const Links *links, double eps, const Field *before, double b,
                const Field *after, double a)
{
    const Ring *ring = &links->ring;
    force_prepare(force, links, -2 * ring->nc * eps, before, NULL, 0);
    force_send(force, links->lattice);
    SWEEP_HALOS (block, links->lattice) {
        Vec *x = lanes_scratch((1 + FORCE_SPARE) * ring->algebra + ring->group);
        Vec *spare = x + ring->algebra, *exponential = spare + FORCE_SPARE * ring->algebra;
        prefetch_round();
        force_prefetch(force, links, block + 1);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Vec *u = field_at(&links->link[mu], block);
            force_on_link(force, links, block, mu, x, spare);
            ring->op->exp(ring, exponential, b, x);
            ring->op->mul(ring, u, exponential, u);
            for (size_t k = 0; after && k < ring->algebra; k++)
                field_at(&after[mu], block)[k] = a * x[k];
        }
    }
}

void wilson_flow(const Links *links, double time, double step)
{
    /* Round-off in the quotient must not add a step. */
    const int64_t steps = (int64_t)ceil(time / step * (1 - 1e-9));
    if (steps == 0)
        return;
    Force force;
    Arena arena = {.base = lanes_alloc(wilson_flow_size(links->lattice, &links->ring))};
    flow_place(&force, links->lattice, &arena, &links->ring);
    Progress progress = progress_start("flow step", 0, steps);
    for (int64_t done = 1; done <= steps; done++) {
        for (int i = 0; i < STAGES; i++)
            flow_stage(&force, links, time / (double)steps, i > 0 ? force.near : NULL, B[i],
                       i + 1 < STAGES ? force.near : NULL, A[(i + 1) % STAGES]);
        progress_update(&progress, done);
    }
    progress_finish(&progress);
    free(arena.base);
}
