/* Steps by spectral products: evaluate the links on a circle in g, run the integrator on ordinary
 * matrices at each pair of points, for one step or a stay of several, and transform back.
 * All that act on fields are collective. */
#ifndef NSPT_LANGEVIN_SPECTRAL_H
#define NSPT_LANGEVIN_SPECTRAL_H

#include "langevin/contour.h"
#include "langevin/integrator.h"
#include "langevin/sea.h"
#include "langevin/workspace.h"
#include "series/circle.h"

/* A pair of points in hand, and the workspace for its step. */
typedef struct {
    Links links;
    Field psi[2]; /* the two sides of g psi */
    Stages stages;
} Pair;

/* A few threads take a pair each, and so share nothing. More threads would need too many
 * workspaces, and ranks exchange their halos from one thread, so these share the sites of a pair.
 */
enum { PAIRS_AT_ONCE = 4 };

typedef struct {
    const Workspace *workspace;
    Vec *link_values, *psi_values;  /* by pair, direction or side, and block */
    size_t link_stride, psi_stride; /* from one pair to the next */
    Pair hand[PAIRS_AT_ONCE];
    int hands;
    double *trace; /* the measured series, by step, block, series and pair */
    Circle circle;
    int pairs;
    int room; /* the pairs of links that end before psi_values */
} Spectral;

/* Places all and marks its regions, for contours of up to contour_most_points and stays of up to
 * `steps`. The solution of the sea may lie in the same memory, up to `solution_end` of the arena.
 */
void spectral_place(Spectral *spectral, const Settings *settings, const Lattice *lattice,
                    int threads, int steps, Arena *arena, size_t solution_end,
                    Workspace *workspace);
void spectral_release(Spectral *spectral);

/* What a stay starts from. */
typedef struct {
    const Settings *settings;
    const Links *links;
    uint64_t age;       /* of the links, and the `start` of circle_create */
    const Sea *sea;     /* solved for the first step, or NULL if that has no drift */
    const Kicks *kicks; /* of each step */
    int steps;          /* with none, the links are smeared for the sea instead */
} Stay;

/* Takes the steps on a contour, but leaves the links as they are. trace[i] receives the
 * coefficients of the measured series after i steps, for i < steps, as the lattice's sum of the
 * direct integrator_begin has them. Returns the root mean square of what an element of the new
 * links has gained at g^0, where it is known to gain nothing. With `again`, psi is taken from the
 * last attempt, and not from the sea. */
double spectral_attempt(Spectral *spectral, const Stay *stay, Contour contour, bool again,
                        double trace[][MOST_MEASURED * 2 * MAX_ORDER]);

/* Whether the last attempt has left its values of psi whole, as all but the largest contours do. */
bool spectral_keeps_psi(const Spectral *spectral);

/* Writes the result of the last attempt to the links, and their links_squares to square. */
void spectral_accept(const Spectral *spectral, const Links *links, double *square);

#endif
