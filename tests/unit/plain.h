/* Slow, obvious arithmetic for the tests to compare the kernels with. It shares no code with them.
 *
 * A Plain is a polynomial in g, cut off at its degree, whose coefficients are ordinary complex
 * matrices. At degree 0 it is an ordinary matrix, so one formula serves for series and for numbers.
 * Results have the larger degree of their operands, and live until plain_release. */
#ifndef NSPT_TESTS_PLAIN_H
#define NSPT_TESTS_PLAIN_H

#include <complex.h>
#include <stddef.h>

typedef struct {
    int nc, degree;
    double complex *c; /* power, row, column */
} Plain;

static inline double complex *plain_entry(Plain a, int power, int i, int j)
{
    return a.c + ((size_t)power * a.nc + i) * a.nc + j;
}

/* Releases every result since the mark was taken. */
size_t plain_mark(void);
void plain_release(size_t mark);

Plain plain_zero(int nc, int degree);
Plain plain_one(int nc);

/* The coupling times the unit matrix: the variable g itself, or at degree 0 the number g. */
Plain plain_coupling(int nc, int degree, double g);

/* a + z b, z a and a b. */
Plain plain_add(Plain a, double complex z, Plain b);
Plain plain_scale(double complex z, Plain a);
Plain plain_mul(Plain a, Plain b);

Plain plain_adjoint(Plain a);
Plain plain_project(Plain a); /* (a - a^+)/2, less its trace */
Plain plain_trace(Plain a);   /* 1 x 1, as is the next */
Plain plain_det(Plain a);     /* for a near 1 */

/* By their Taylor series. A constant term must be well within 1 of 0, or for the log of 1. */
Plain plain_exp(Plain x);
Plain plain_log(Plain u);

/* The ordinary matrix at the number g. */
Plain plain_at(Plain a, double g);

/* The root of the sum of the squares of one coefficient. */
double plain_size(Plain a, int power);

/* Uniform in (-1, 1), from a sequence that plain_seed restarts. */
void plain_seed(unsigned seed);
double plain_uniform(void);

/* Entries up to `size` at every power, and the same in the algebra with no constant term. */
Plain plain_random(int nc, int degree, double size);
Plain plain_random_algebra(int nc, int degree, double size);

#endif
