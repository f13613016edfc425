/* One step of the links, in either representation. With the time step t = tau s^2 of the clock s,
 * F = t D[U] + the fermions' drift, the noise N_n = i sqrt(t) eta of step n, and the gauge
 * transformation of gauge_damp:
 *
 *     euler  U <- gauge(exp(-g N_n - F) U)
 *     rk2    U <- gauge(exp(-g N_n - t/2 (D[U] + D[U']) - g^2 Nc t^2/6 D[U']) U)
 *     lm     U <- exp(-g N_(n+1)/2) gauge(exp(-g N_n/2 - (1 + g^2 Nc t/24) F) U)
 *
 * where U' = exp(-g N_n - F) U. The forces and kicks are stored without their factors of s.
 * A step for which damps_at is false has no gauge transformation.
 * nspt-method(7) derives the factor on F in lm, the step of Leimkuhler and Matthews. */
#ifndef NSPT_LANGEVIN_INTEGRATOR_H
#define NSPT_LANGEVIN_INTEGRATOR_H

#include "fermion/clover.h"
#include "gauge/smearing.h"
#include "langevin/settings.h"

/* One FORM_PACKED matrix on each link: N_n, or for lm N_n/2 and N_(n+1)/2. */
typedef struct {
    Field now[DIMENSIONS], next[DIMENSIONS];
} Kicks;

/* The kicks of so many steps in a row, from step n on. One's `next` is the `now` of the next.
 * Unless it is NULL, `last` holds those of step n - 1, which saves lm a draw. */
void kicks_place(Kicks *kicks, int steps, const Settings *settings, const Lattice *lattice,
                 Arena *arena);
void kicks_draw(const Kicks *kicks, int steps, const Settings *settings, const Lattice *lattice,
                uint64_t n, const Kicks *last);

typedef struct {
    Force force;
    Insertions insertions;   /* for the drift of a clover term */
    Smearing sea, loop;      /* for the drift, and for what is measured */
    Field g;                 /* the gauge transformation */
    Links trial;             /* U' */
    Field first[DIMENSIONS]; /* t/2 D[U] + g N */
    size_t shared;           /* the vectors, from g.data on, in which force.far and g take turns */
} Stages;

/* The first places what the drift writes, which is force.near and the insertions, and the second
 * the rest but for the smearing of the sea. */
void stages_place_near(Stages *stages, const Settings *settings, const Lattice *lattice,
                       Arena *arena, Ring ring);
void stages_place(Stages *stages, const Settings *settings, const Lattice *lattice, Arena *arena,
                  Ring ring);

/* The first half leaves the links as they are. Unless trace is NULL it gives their plaquettes as
 * force_prepare does, or their polyakov_traces, stride/2 apart. drift is NULL without fermions. The
 * second half makes the links `age` steps old. Both are collective. */
void integrator_begin(const Settings *settings, Stages *stages, const Links *links,
                      const Field *drift, double *trace, size_t stride);
void integrator_finish(const Settings *settings, Stages *stages, const Links *links,
                       const Kicks *kicks, uint64_t age);

#endif
