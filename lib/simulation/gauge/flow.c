#include "gauge/flow.h"

#include <math.h>
#include <stdlib.h>

#include "cli/progress.h"
#include "gauge/force.h"

enum { STAGES = 3 };
static const double A[STAGES] = {0, -17.0 / 32, -32.0 / 27}, B[STAGES] = {0.25, 8.0 / 9, 0.75};

static void place(Force *force, const Lattice *lattice, Arena *arena, const Ring *ring)
{
    force_place_near(force, lattice, arena, ring);
    force_place_far(force, (GaugeAction){0}, lattice, arena, ring);
}

size_t wilson_flow_size(const Lattice *lattice, const Ring *ring)
{
    Force force;
    Arena arena = {0};
    place(&force, lattice, &arena, ring);
    return arena.most;
}

/* Between stages, force->near holds the a X that the next one begins with. */
static void stage(Force *force, const Links *links, double eps, int i)
{
    const Ring *ring = &links->ring;
    force_prepare(force, links, -2 * ring->nc * eps, i > 0 ? force->near : NULL, NULL, 0);
    force_send(force, links->lattice);
    SWEEP_HALOS (block, links->lattice) {
        Vec *x = lanes_scratch((1 + FORCE_SPARE) * ring->algebra + ring->group);
        Vec *spare = x + ring->algebra, *exponential = spare + FORCE_SPARE * ring->algebra;
        prefetch_round();
        force_prefetch(force, links, block + 1);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Vec *u = field_at(&links->link[mu], block), *kept = field_at(&force->near[mu], block);
            force_on_link(force, links, block, mu, x, spare);
            ring->op->exp(ring, exponential, B[i], x);
            ring->op->mul(ring, u, exponential, u);
            for (size_t k = 0; i + 1 < STAGES && k < ring->algebra; k++)
                kept[k] = A[i + 1] * x[k];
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
    place(&force, links->lattice, &arena, &links->ring);
    Progress progress = progress_start("flow step", 0, steps);
    for (int64_t done = 1; done <= steps; done++) {
        for (int i = 0; i < STAGES; i++)
            stage(&force, links, time / (double)steps, i);
        progress_update(&progress, done);
    }
    progress_finish(&progress);
    free(arena.base);
}
