/* The circle for spectral products, chosen from the field alone, and the estimate of their error.
 *
 * Let s_k be the root mean square of an element of the links at g^k, and t_n that of the powers
 * n > terms which a step makes and the truncation should drop. On M points at radius r, the power k
 * has the relative error
 *
 *     aliasing t_(M+k) r^M/s_k   +   round-off epsilon/(s_k r^k).
 *
 * The t_n are predicted from the s_k, and then checked: the step must add nothing at g^0, so what
 * it does add there, the residue, measures t_M r^M.
 *
 * A stay of several steps makes the whole tail, but its steps share one aliasing. All errors here
 * are those of one step. */
#ifndef NSPT_LANGEVIN_CONTOUR_H
#define NSPT_LANGEVIN_CONTOUR_H

#include "gauge/links.h"

/* The largest estimated relative error, in any power, with which a step is accepted. */
#define SPECTRAL_TOLERANCE 1e-7

typedef struct {
    int points;
    double radius;
} Contour;

/* All are natural logarithms, indexed by the power of g. */
typedef struct {
    int terms, steps;
    double size[2 * MAX_ORDER + 1]; /* s_k */
    double peak[2 * MAX_ORDER + 1]; /* the fourth root of the mean fourth power */
    double rate;                    /* of the growth from one power to the next, at the top */
    double tail;                    /* t_n = exp(tail + n rate), apart from spikes */
    double echo[7 * MAX_ORDER];     /* the t_n that spikes can make */
} Growth;

/* From the links_squares, which it overwrites, for a stay of so many steps that may end with a
 * projection onto the group. Collective. */
void growth_measure(Growth *growth, const Links *links, double *square, int steps, bool projects);

/* The radius at which the first and the last power are of one size. */
double growth_radius(const Growth *growth);

/* Raises the prediction to the residue that a contour left. */
void growth_correct(Growth *growth, Contour contour, double residue);

/* The most points that contour_next will take. */
int contour_most_points(int terms);

/* Moves to the first contour with more points whose predicted error is safely within the tolerance.
 * Start from {0}. Returns false if there is none, as for a cold field or a strong spike. */
bool contour_next(Contour *contour, const Growth *growth);

/* The estimated error of a step that left this residue; infinite if that is not finite. */
double contour_error(Contour contour, const Growth *growth, double residue);

#endif
