#include "langevin/workspace.h"

#include <math.h>

#ifndef NSPT_POISON
#define NSPT_POISON 0
#endif

/* The table of lifetimes. A phase writes some regions anew, and keeps others as it finds them, for
 * itself or for a later phase. All else is dead. The phases follow one another like this:
 *
 *     spectral   DRAW  SOLVE  PSI  PAIRS  [LATE_PAIRS]  ACCEPT
 *     direct     DRAW  SMEAR  SOLVE  DRIFT  PLAQUETTES  UPDATE
 *
 * To smear the links of a sea, a spectral step runs from PSI to ACCEPT once more, before each
 * SOLVE. A rejected attempt goes on with PSI_AGAIN after PAIRS, with SOLVE after LATE_PAIRS or if
 * the sea is smeared, and with SMEAR if no contour is left. SMEAR, SOLVE, PSI and DRIFT are idle
 * unless the sea is due. The caller has its turn within ACCEPT or UPDATE, before the links change.
 * DRAW keeps the last kick, for the first. */
enum { NOISE = REGION_KICKS | REGION_SOURCE, ALL_PSI = REGION_PSI | REGION_LATE_PSI };
enum { STOUT = REGION_SMEARED | REGION_SMEARING };

// clang-format off
static const struct {
    unsigned writes, keeps;
} lifetimes[PHASES] = {
    [PHASE_DRAW]       = {0,                               REGION_KICKS | REGION_SQUARES},
    [PHASE_SMEAR]      = {STOUT,                           REGION_KICKS},
    [PHASE_SOLVE]      = {REGION_SOURCE | REGION_SOLUTION, REGION_KICKS | STOUT},

    [PHASE_PSI]        = {ALL_PSI,                         NOISE | REGION_SOLUTION},
    [PHASE_PSI_AGAIN]  = {REGION_LATE_PSI,                 NOISE | REGION_PSI},
    [PHASE_PAIRS]      = {REGION_LINKS | REGION_HANDS | REGION_TRACES,
                                                           NOISE | ALL_PSI},
    [PHASE_LATE_PAIRS] = {REGION_LATE_LINKS | REGION_HANDS,
                                                           NOISE | REGION_LATE_PSI | REGION_LINKS |
                                                           REGION_TRACES},
    [PHASE_ACCEPT]     = {REGION_SQUARES | REGION_SMEARED, REGION_KICKS | REGION_LINKS | REGION_LATE_LINKS},

    [PHASE_DRIFT]      = {REGION_NEAR,                     NOISE | REGION_SOLUTION | STOUT},
    [PHASE_PLAQUETTES] = {REGION_STAGES | REGION_SUMS,     REGION_KICKS | REGION_NEAR},
    [PHASE_UPDATE]     = {0,                               REGION_KICKS | REGION_NEAR | REGION_STAGES},
};
// clang-format on

void workspace_mark(Workspace *workspace, Region region, size_t begin, size_t end)
{
    workspace->begin[__builtin_ctz(region)] = begin;
    workspace->end[__builtin_ctz(region)] = end;
}

/* How many of these regions hold a vector. */
static int holders(const Workspace *workspace, unsigned regions, size_t vector)
{
    int count = 0;
    for (int r = 0; r < REGIONS; r++)
        count += regions >> r & 1 && workspace->begin[r] <= vector && vector < workspace->end[r];
    return count;
}

/* Of two regions that overlap, one begins within the other. */
bool workspace_is_sound(const Workspace *workspace)
{
    for (Phase phase = 0; phase < PHASES; phase++) {
        const unsigned alive = lifetimes[phase].writes | lifetimes[phase].keeps;
        for (int r = 0; r < REGIONS; r++) {
            if (holders(workspace, alive, workspace->begin[r]) > 1)
                return false;
        }
    }
    return true;
}

void workspace_enter(const Workspace *workspace, Phase phase)
{
    for (size_t at = 0, edge; NSPT_POISON && at < workspace->size; at = edge) {
        edge = workspace->size;
        for (int r = 0; r < REGIONS; r++) {
            const size_t next = workspace->begin[r] > at ? workspace->begin[r] : workspace->end[r];
            edge = next > at && next < edge ? next : edge;
        }
        if (holders(workspace, lifetimes[phase].keeps, at) == 0)
            workspace_forget(workspace->base + at, edge - at);
    }
}

void workspace_forget(Vec *first, size_t count)
{
    for (size_t i = 0; NSPT_POISON && i < count; i++)
        first[i] = lanes_splat(NAN);
}
