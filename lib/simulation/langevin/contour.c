#include "langevin/contour.h"

#include <math.h>

#include "series/circle.h"

/* These constants come from comparisons with direct products, on cold, spiky and thermalised
 * fields. The tests check that the estimate stays above the true error. */
static const double ROUND_OFF = 1e-16; /* of a coefficient, relative to the largest term */
/* The largest s_k r^k is seldom above this. Below it the force, whose round-off does not shrink
 * with the terms, sets the error. */
static const double LARGEST_TERM = 0.2;
static const double SAFETY = 6; /* the tail may grow faster than the top powers do */
static const double TAIL = 0.1; /* one step makes only part of the tail of an exact field */
/* Aliasing is much the same from step to step, and adds up; round-off is random, and does not. */
static const double COHERENCE = 8;
static const double HEADROOM = 2; /* left between the prediction and the tolerance */

/* A step is not linear in a link, so a spike at g^p comes back at g^(2p), g^(3p), and so on. Sums
 * of products are replaced by their largest term. */
static void find_echoes(Growth *growth)
{
    const int terms = growth->terms;
    double factor[2 * MAX_ORDER + 1];
    /* The size of a spike: of one link that holds all of a power, that is peak^2/size. */
    for (int k = 1; k <= terms; k++)
        factor[k] = 2 * growth->peak[k] - growth->size[k];
    growth->echo[1] = -INFINITY;
    for (int n = 2, last = contour_most_points(terms) + terms; n <= last; n++) {
        double most = -INFINITY;
        for (int k = 1; k <= terms && k < n; k++) {
            const double again = growth->echo[n - k] + factor[k];
            const double pair = n - k <= terms ? growth->peak[n - k] + growth->peak[k] : -INFINITY;
            most = again > most ? again : most;
            most = pair > most ? pair : most;
        }
        growth->echo[n] = most;
    }
}

void growth_measure(Growth *growth, const Links *links, double *square, int steps, bool projects)
{
    const Lattice *lattice = links->lattice;
    const int terms = links->ring.terms;
    const double count = DIMENSIONS * (double)lattice_volume(lattice);
    const double blocks = (double)lattice_volume(lattice) / lattice->lanes;
    double total[2 * MAX_ORDER], crowding[2 * MAX_ORDER];
    lattice_sum(lattice, total, square, terms);
    SWEEP (block, lattice->blocks) {
        for (int k = 0; k < terms; k++) {
            const double share = square[block * terms + k] / total[k];
            square[block * terms + k] = share * share;
        }
    }
    lattice_sum(lattice, crowding, square, terms);

    *growth = (Growth){.terms = terms, .steps = steps};
    for (int k = 1; k <= terms; k++) {
        growth->size[k] = log(total[k - 1] / (count * lattice->nc * lattice->nc)) / 2;
        /* Blocks differ because their links do, which gives the mean fourth power of a link. */
        const double excess = fmax(0, blocks * crowding[k - 1] - 1) / (blocks - 1);
        growth->peak[k] = growth->size[k] + log(1 + (count - 1) * excess) / 4;
    }
    const int span = (terms + 6) / 7;
    growth->rate = (growth->size[terms] - growth->size[terms - span]) / span;
    for (int k = 1; k <= terms; k++)
        growth->rate = fmax(growth->rate, growth->size[k] / k);
    /* The more the top power crowds on a few blocks, the more of the tail a step makes. */
    const double part = fmin(1, (projects || steps > 1 ? 1 : TAIL) * blocks * crowding[terms - 1]);
    growth->tail = growth->size[terms] - terms * growth->rate + log(part);
    find_echoes(growth);
}

double growth_radius(const Growth *growth)
{
    return exp((growth->size[1] - growth->size[growth->terms]) / (growth->terms - 1));
}

static double tail_of_residue(const Growth *growth, Contour contour, double residue)
{
    return log(residue) - contour.points * (log(contour.radius) + growth->rate);
}

void growth_correct(Growth *growth, Contour contour, double residue)
{
    growth->tail = isfinite(residue) ? fmax(growth->tail, tail_of_residue(growth, contour, residue))
                                     : INFINITY;
}

/* The logarithm of the largest t_(M+k)/s_k, for each step. A spike in some powers alone shows
 * neither in the rate nor in the residue, but its echoes are in the tail. */
static double aliasing(const Growth *growth, int points, double tail)
{
    double worst = -INFINITY;
    for (int k = 1; k <= growth->terms; k++) {
        const int n = points + k;
        const double t = fmax(tail + n * growth->rate + log(SAFETY), growth->echo[n]);
        worst = fmax(worst, t - growth->size[k]);
    }
    return worst - log(growth->steps);
}

static double error_of(Contour contour, const Growth *growth, double alias)
{
    const double r = log(contour.radius);
    double least = INFINITY, most = log(LARGEST_TERM);
    for (int k = 1; k <= growth->terms; k++) {
        least = fmin(least, growth->size[k] + k * r);
        most = fmax(most, growth->peak[k] + k * r);
    }
    return exp(alias + contour.points * r) + ROUND_OFF * exp(most - least);
}

/* Where the two errors weigh the same in the long run. */
static double balanced_radius(const Growth *growth, int points, double alias)
{
    const double round_off = log(ROUND_OFF * LARGEST_TERM / COHERENCE);
    double r = -INFINITY;
    for (int k = 1; k <= growth->terms; k++)
        r = fmax(r, (round_off - growth->size[k] - alias) / (points + k));
    return exp(r);
}

/* Each point takes memory. The spikes of a large lattice grow with the order, and at order 40 ask
 * for up to twice as many points as terms. */
int contour_most_points(int terms)
{
    const double limit = fmax(1.6 * terms + 8, terms * fmin(1 + terms / 80.0, 2.25));
    int most = circle_points(terms + 4);
    while (circle_points(most + 1) <= limit)
        most = circle_points(most + 1);
    return most;
}

bool contour_next(Contour *contour, const Growth *growth)
{
    for (int k = 1; k <= growth->terms; k++) {
        if (!isfinite(growth->peak[k]))
            return false;
    }
    const int terms = growth->terms, most = contour_most_points(terms);
    int points = circle_points(contour->points ? contour->points + 1 : terms + 4);
    for (; points <= most; points = circle_points(points + 1)) {
        const double alias = aliasing(growth, points, growth->tail);
        *contour = (Contour){points, balanced_radius(growth, points, alias)};
        /* The errors of many steps add up, so the first few extra points go to accuracy. */
        const double headroom =
            points < most && 2 * points < 3 * terms + 8 ? 2 * HEADROOM : HEADROOM;
        if (headroom * error_of(*contour, growth, alias) <= SPECTRAL_TOLERANCE)
            return true;
    }
    return false;
}

double contour_error(Contour contour, const Growth *growth, double residue)
{
    if (!isfinite(residue))
        return INFINITY;
    const double tail = tail_of_residue(growth, contour, residue);
    return error_of(contour, growth, aliasing(growth, contour.points, tail));
}
