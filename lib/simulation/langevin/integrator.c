#include "langevin/integrator.h"

#include <math.h>
#include <string.h>

#include "gauge/loops.h"
#include "gauge/transform.h"
#include "langevin/workspace.h"
#include "lattice/noise.h"
#include "machine/stopwatch.h"

void kicks_place(Kicks *kicks, int steps, const Settings *settings, const Lattice *lattice,
                 Arena *arena)
{
    const bool halves = settings->integrator == INTEGRATOR_LM;
    for (int i = 0; i < steps; i++) {
        if (halves && i > 0)
            memcpy(kicks[i].now, kicks[i - 1].next, sizeof kicks->now);
        else
            noise_place(kicks[i].now, lattice, arena);
        if (halves)
            noise_place(kicks[i].next, lattice, arena);
    }
}

void kicks_draw(const Kicks *kicks, int steps, const Settings *settings, const Lattice *lattice,
                uint64_t n, const Kicks *last)
{
    const bool halves = settings->integrator == INTEGRATOR_LM;
    const double scale = sqrt(settings->tau) / (halves ? 2 : 1);
    stopwatch_enter(PART_NOISE);
    const int known = halves && last;
    SWEEP (block, known ? lattice->blocks : 0) {
        for (int mu = 0; mu < DIMENSIONS; mu++)
            memcpy(field_at(&kicks->now[mu], block), field_at(&last->next[mu], block),
                   kicks->now->width * sizeof(Vec));
    }
    for (int i = known; i < steps + halves; i++)
        noise_links(lattice, i < steps ? kicks[i].now : kicks[i - 1].next,
                    (NoiseKey){settings->seed, n + i, NOISE_LINK}, settings->twin, scale);
}

void stages_place_near(Stages *stages, const Settings *settings, const Lattice *lattice,
                       Arena *arena, Ring ring)
{
    force_place_near(&stages->force, lattice, arena, &ring);
    if (settings->csw.count > 0)
        insertions_place(&stages->insertions, lattice, arena, &ring);
}

void stages_place(Stages *stages, const Settings *settings, const Lattice *lattice, Arena *arena,
                  Ring ring)
{
    /* force.far is spent by the time of the gauge transformation. */
    const size_t shared = arena->used;
    stages->g = field_place(lattice, arena, ring.group, FORM_MATRIX, HALO_LATER);
    const size_t after_g = arena->used;
    arena->used = shared;
    force_place_far(&stages->force, settings->action, lattice, arena, &ring);
    arena_skip_to(arena, after_g);
    stages->shared = arena->used - shared;
    smearing_place(&stages->loop, settings->loop_stout, lattice, arena, ring, NULL, false);
    if (settings->integrator != INTEGRATOR_RK2)
        return;
    stages->trial = links_place(lattice, arena, ring);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        stages->first[mu] = field_place(lattice, arena, ring.algebra, ring.algebra_form, HALO_NONE);
}

void integrator_begin(const Settings *settings, Stages *stages, const Links *links,
                      const Field *drift, double *trace, size_t stride)
{
    const Links *measured = smearing_apply(&stages->loop, links);
    const bool by_product = !settings->polyakov && measured == links;
    stopwatch_enter(PART_PLAQUETTES);
    if (settings->polyakov)
        polyakov_traces(measured, &stages->g, trace, stride);
    else if (!by_product)
        force_prepare(&stages->loop.force, measured, 1, NULL, trace, stride);
    workspace_forget(stages->g.data, stages->shared);
    force_prepare(&stages->force, links, settings->tau, drift, by_product ? trace : NULL, stride);
}

/* Room for the update of one link. */
typedef struct {
    Vec *force, *spare, *exponential;
} Room;

static Room room_for(const Ring *ring)
{
    Room room = {.force = lanes_scratch((1 + FORCE_SPARE) * ring->algebra + ring->group)};
    room.spare = room.force + ring->algebra;
    room.exponential = room.spare + FORCE_SPARE * ring->algebra;
    return room;
}

/* out = exp(-force) u, where out may be u. Its Pi(out), for any gauge fixing, takes the place of
 * the spent force while both are in the cache. */
static void move_link(const Ring *ring, const Room *room, Vec *out, const Vec *force, const Vec *u,
                      Vec *potential)
{
    ring->op->exp(ring, room->exponential, -1, force);
    ring->op->mul(ring, out, room->exponential, u);
    if (potential)
        ring->op->project(ring, potential, out);
}

/* The factors of a stage: s on its noise, and s^2 (1 + curvature g^2 s^2) on its force. */
typedef struct {
    Factor noise, force;
} Pace;

static Pace pace_of(const Settings *settings, const Ring *ring, double curvature)
{
    const Factor *s = &settings->clock, square = factor_product(s, s);
    const Factor bend = curvature != 0 ? factor_raised(curvature, &square) : (Factor){0};
    return (Pace){factor_at(*s, ring->g), factor_at(factor_product(&square, &bend), ring->g)};
}

/* out = exp(-g after) exp(-g noise - force) links, each at its pace. With no noise after it, a
 * gauge transformation may follow. Unless it is NULL, `first` receives the share of this stage in
 * the force of rk2. */
static void advance(const Links *out, const Links *links, const Field *noise, const Field *after,
                    const Pace *pace, const Force *force, const Field *first)
{
    const Ring *ring = &links->ring;
    stopwatch_enter(PART_UPDATE);
    force_send(force, links->lattice);
    SWEEP_HALOS (block, links->lattice) {
        const Room room = room_for(ring);
        prefetch_round();
        force_prefetch(force, links, block + 1);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            field_prefetch(links->lattice, &noise[mu], block + 1);
            if (after)
                field_prefetch(links->lattice, &after[mu], block + 1);
            const Vec *eta = field_at(&noise[mu], block);
            force_on_link(force, links, block, mu, room.force, room.spare);
            if (pace->force.count > 0)
                ring->op->scale(ring, room.force, &pace->force);
            if (first) {
                Vec *share = field_at(&first[mu], block);
                for (size_t i = 0; i < ring->algebra; i++)
                    share[i] = 0.5 * room.force[i];
                ring->op->add_noise(ring, share, &pace->noise, eta);
            }
            ring->op->add_noise(ring, room.force, &pace->noise, eta);
            Vec *u = field_at(&out->link[mu], block);
            move_link(ring, &room, u, room.force, field_at(&links->link[mu], block),
                      after ? NULL : field_at(&force->near[mu], block));
            if (!after)
                continue;
            ring->op->exp_noise(ring, room.exponential, &pace->noise, field_at(&after[mu], block));
            ring->op->mul(ring, u, room.exponential, u);
        }
    }
}

static void runge_kutta(const Settings *settings, Stages *stages, const Links *links,
                        const Field *noise, const Pace *pace)
{
    const Ring *ring = &links->ring;
    const Pace second = pace_of(settings, ring, settings->nc * settings->tau / 3);
    stages->trial.ring = *ring;
    advance(&stages->trial, links, noise, NULL, pace, &stages->force, stages->first);
    force_prepare(&stages->force, &stages->trial, 1, NULL, NULL, 0);
    force_send(&stages->force, links->lattice);
    SWEEP_HALOS (block, links->lattice) {
        const Room room = room_for(ring);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Vec *total = field_at(&stages->first[mu], block),
                *u = field_at(&links->link[mu], block);
            force_on_link(&stages->force, &stages->trial, block, mu, room.force, room.spare);
            ring->op->scale(ring, room.force, &second.force);
            lanes_add(total, settings->tau / 2, room.force, ring->algebra);
            move_link(ring, &room, u, total, u, field_at(&stages->force.near[mu], block));
        }
    }
}

void integrator_finish(const Settings *settings, Stages *stages, const Links *links,
                       const Kicks *kicks, uint64_t age)
{
    const bool halves = settings->integrator == INTEGRATOR_LM, damps = damps_at(settings, age);
    const Pace pace =
        pace_of(settings, &links->ring, halves ? settings->nc * settings->tau / 24 : 0);
    if (settings->integrator == INTEGRATOR_RK2)
        runge_kutta(settings, stages, links, kicks->now, &pace);
    else
        advance(links, links, kicks->now, halves && !damps ? kicks->next : NULL, &pace,
                &stages->force, NULL);
    if (!damps)
        return;
    stopwatch_enter(PART_GAUGE_FIXING);
    workspace_forget(stages->g.data, stages->shared);
    gauge_damp(links, stages->force.near, &stages->g, settings->alpha);
    /* After the second half of a kick, the gauge transformation would rotate that half in the links
     * and leave the first half of the next step as it is. */
    gauge_transform(links, &stages->g, &pace.noise, halves ? kicks->next : NULL);
}
