/* The memory of a chain, apart from its links. The fermion solve, the spectral step and the direct
 * step follow one another, so their regions overlap. workspace.c has the table of lifetimes, which
 * says what each phase of a step may use.
 *
 * With NSPT_POISON, as the tests compile it, all that the table calls dead is filled with NaN. */
#ifndef NSPT_LANGEVIN_WORKSPACE_H
#define NSPT_LANGEVIN_WORKSPACE_H

#include <stdbool.h>

#include "series/lanes.h"

typedef enum {
    REGION_KICKS = 1 << 0,      /* the noise of all steps of the stay */
    REGION_SQUARES = 1 << 1,    /* links_squares, which choose the contour */
    REGION_SOURCE = 1 << 2,     /* the sea's xi and its compensation */
    REGION_SOLUTION = 1 << 3,   /* the coefficients of psi, and any clover term */
    REGION_PSI = 1 << 4,        /* the values of psi at the first pairs of points */
    REGION_LATE_PSI = 1 << 5,   /* and at the others, which only the largest contours have */
    REGION_LINKS = 1 << 6,      /* the values of the links at the first pairs */
    REGION_LATE_LINKS = 1 << 7, /* and at the others */
    REGION_HANDS = 1 << 8,      /* the halos, force and Stages of the pairs in hand */
    REGION_TRACES = 1 << 9,     /* the plaquettes by step, block and pair */
    REGION_NEAR =
        1 << 10, /* force.near of a direct step, which first holds the drift, and its insertions */
    REGION_STAGES = 1 << 11,   /* the rest of its Stages */
    REGION_SUMS = 1 << 12,     /* its plaquettes by block */
    REGION_SMEARED = 1 << 13,  /* the coefficients of the sea's smeared links */
    REGION_SMEARING = 1 << 14, /* the rest of a direct step's smearing of them */
} Region;
enum { REGIONS = 15 };

typedef enum {
    PHASE_DRAW,
    PHASE_SMEAR,
    PHASE_SOLVE,
    PHASE_PSI,
    PHASE_PSI_AGAIN,
    PHASE_PAIRS,
    PHASE_LATE_PAIRS,
    PHASE_ACCEPT,
    PHASE_DRIFT,
    PHASE_PLAQUETTES,
    PHASE_UPDATE,
    PHASES
} Phase;

/* A zeroed Workspace is empty. */
typedef struct {
    Vec *base;
    size_t size, begin[REGIONS], end[REGIONS]; /* in vectors */
} Workspace;

/* Records where a region lies. */
void workspace_mark(Workspace *workspace, Region region, size_t begin, size_t end);

/* Whether the regions that are alive in any one phase lie apart. */
bool workspace_is_sound(const Workspace *workspace);

/* Declares that a phase begins. Nothing may be under way in any region. */
void workspace_enter(const Workspace *workspace, Phase phase);

/* Declares that these vectors are dead, within a phase. Any thread may do so for its own. */
void workspace_forget(Vec *first, size_t count);

#endif
