/* The passage between the two representations of ring.h: a series and its values at the points
 * g_j = radius exp(i pi (2j + 1)/points) of a circle, j = 0 .. points - 1.
 *
 * The points come in conjugate pairs, and one element of the point representation holds a pair.
 * Going back, the power k receives the powers k + points, k + 2 points, ... as well (aliasing),
 * and the round-off of the values divided by radius^k. */
#ifndef NSPT_SERIES_CIRCLE_H
#define NSPT_SERIES_CIRCLE_H

#include "series/butterfly.h"
#include "series/ring.h"

typedef struct {
    int nc, points;
    double radius;
    double complex *g; /* the first point of each pair */
    Butterfly *transform;
} Circle;

/* The least number of points from `least` up that the transform takes: an even one from 4 on, with
 * no prime factor above 5 but a single 7. */
int circle_points(int least);

/* The transforms begin at the point `start` modulo points. Their rounded constants leak the low
 * powers into the high ones alike on every link, which no average over the lattice removes; with a
 * start that advances by one from step to step, the leak turns in phase and cancels. */
Circle circle_create(int nc, int points, double radius, uint64_t start);
void circle_destroy(Circle *circle);

/* The two functions of butterfly.h for a series of matrices M in FORM_MATRIX, whose sides are
 * M(g) and M^+(g). The squares are added in the order of the elements. */
void circle_evaluate(const Circle *circle, Values values, Terms terms, bool stream);
void circle_interpolate(const Circle *circle, Terms terms, Values values, bool stream, Vec *square);

/* The coefficients of g^1 .. g^terms of a real series, from the real and the imaginary part of its
 * value at each pair. */
void circle_coefficients(const Circle *circle, double *coefficient, int terms,
                         const double *values);

#endif
