/* The passage between the two representations of ring.h: a series and its values at the points
 * g_j = radius exp(i pi (2j + 1)/points) of a circle, j = 0 .. points - 1.
 *
 * The points come in conjugate pairs, and one element of the point representation holds a pair.
 * Going back, the power k receives the powers k + points, k + 2 points, ... as well (aliasing),
 * and the round-off of the values divided by radius^k. */
#ifndef NSPT_SERIES_CIRCLE_H
#define NSPT_SERIES_CIRCLE_H

#include "series/ring.h"

typedef struct Circle Circle;

/* The least number of points from `least` up that the transform takes: a multiple of 4 with no
 * prime factor above 5. */
int circle_points(int least);

/* Needs points > terms, from circle_points. The transforms begin at the point `start` modulo
 * points, which changes only their round-off. Their rounded constants leak the low powers into the
 * high ones alike on every link, which no average over the lattice removes; with a start that
 * advances by one from step to step, the leak turns in phase and cancels. */
Circle *circle_create(int nc, int terms, int points, double radius, uint64_t start);
void circle_destroy(Circle *circle);

/* The point representation of one pair, 0 .. points/2 - 1. */
Ring circle_ring(const Circle *circle, int pair);

/* From a direct group element u, or a packed algebra element, to the elements at values + pair
 * stride. The values bypass the cache: call circle_flush before another thread reads them. */
void circle_evaluate_group(const Circle *circle, Vec *values, size_t stride, const Vec *u);
void circle_evaluate_algebra(const Circle *circle, Vec *values, size_t stride, const Vec *packed);
void circle_flush(void);

/* From the values of a group element back to u, which bypasses the cache too. Adds the
 * complex_rough_square of each element at g^k, in their order, to square[k - 1]. */
void circle_interpolate_group(const Circle *circle, Vec *u, const Vec *values, size_t stride,
                              Vec *square);

/* The coefficients of g^1 .. g^terms of a real series, from the real and the imaginary part of its
 * value at each pair. */
void circle_coefficients(const Circle *circle, double *coefficient, const double *values);

#endif
