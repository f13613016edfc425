#include "series/circle.h"

#include <math.h>
#include <stdlib.h>
#ifdef __SSE2__
#include <immintrin.h>
#endif

#include "cli/alloc.h"
#include "series/butterfly.h"
#include "series/prefetch.h"

struct Circle {
    int nc, terms, points;
    double radius;
    Butterfly transform;
    double complex *up, *down; /* g_first^k, and g_first^-k/points */
    int *from;                 /* by point: where the transform leaves its value */
    int *to;                   /* and where the inverse takes it */
};

int circle_points(int least)
{
    for (int points = (least + 3) / 4 * 4;; points += 4) {
        int rest = points;
        for (int prime = 2; prime <= 5; prime++) {
            while (rest % prime == 0)
                rest /= prime;
        }
        if (rest == 1)
            return points;
    }
}

Circle *circle_create(int nc, int terms, int points, double radius, uint64_t start)
{
    const int first = (int)(start % points);
    Circle *circle = xcalloc(1, sizeof *circle);
    *circle = (Circle){.nc = nc,
                       .terms = terms,
                       .points = points,
                       .radius = radius,
                       .transform = butterfly_create(points),
                       .up = xcalloc(terms + 1, sizeof *circle->up),
                       .down = xcalloc(terms + 1, sizeof *circle->down),
                       .from = xcalloc(points, sizeof *circle->from),
                       .to = xcalloc(points, sizeof *circle->to)};
    /* The inverse transform is the forward one on the points in reverse order. */
    for (int j = 0; j < points; j++) {
        circle->from[(first + j) % points] = circle->transform.place[j];
        circle->to[(first + j) % points] = (points - j) % points;
    }
    for (int k = 0; k <= terms; k++) {
        const double complex turn = root_of_unity(k * (2L * first + 1), 2L * points);
        circle->up[k] = pow(radius, k) * turn;
        circle->down[k] = pow(radius, -k) / points * conj(turn);
    }
    return circle;
}

void circle_destroy(Circle *circle)
{
    if (!circle)
        return;
    butterfly_destroy(&circle->transform);
    free(circle->up);
    free(circle->down);
    free(circle->from);
    free(circle->to);
    free(circle);
}

Ring circle_ring(const Circle *circle, int pair)
{
    /* Rounded once, so that its error changes with the radius. */
    const long double angle = acosl(-1) * (2 * pair + 1) / circle->points;
    return ring_point(circle->nc, circle->terms,
                      (double)(circle->radius * cosl(angle)) +
                          I * (double)(circle->radius * sinl(angle)));
}

INLINE VecComplex times(double complex factor, VecComplex z)
{
    return complex_mul(complex_of(factor), z);
}

/* Values are next read a whole sweep later, so fetching their lines first would be wasted. That
 * pays only where one store fills a line. */
INLINE void store_past_cache(Vec *to, Vec re, Vec im)
{
#if LANES == 8
    _mm512_stream_pd((double *)to, re);
    _mm512_stream_pd((double *)(to + 1), im);
#else
    to[0] = re;
    to[1] = im;
#endif
}

void circle_flush(void)
{
#if LANES == 8
    _mm_sfence();
#endif
}

/* Transforms one matrix element, whose coefficients are in x, and stores its value at each pair.
 * mirror, unless NULL, receives sign times the conjugate of the value at the conjugate point. */
static void evaluate(const Circle *circle, VecComplex *x, Vec *values, Vec *mirror, double sign,
                     size_t stride)
{
    const int points = circle->points, *from = circle->from;
    for (int k = circle->terms + 1; k < points; k++)
        x[k] = complex_splat(0, 0);
    butterfly_run(&circle->transform, x);
    for (int pair = 0; pair < points / 2; pair++) {
        if (pair % 4 == 0)
            prefetch_tick();
        const VecComplex here = x[from[pair]], there = x[from[points - 1 - pair]];
        store_past_cache(values + pair * stride, here.re, here.im);
        if (mirror)
            store_past_cache(mirror + pair * stride, sign * there.re, -sign * there.im);
    }
}

void circle_evaluate_group(const Circle *circle, Vec *values, size_t stride, const Vec *u)
{
    const int nc = circle->nc, size = nc * nc, terms = circle->terms;
    const double complex *up = circle->up;
    const VecComplex *coefficient = (const VecComplex *)u;
    VecComplex x[circle->points];
    for (int i = 0; i < nc; i++) {
        for (int j = 0; j < nc; j++) {
            x[0] = complex_splat(0, 0);
            for (int k = 1; k <= terms; k++)
                x[k] = times(up[k], coefficient[(k - 1) * size + i * nc + j]);
            evaluate(circle, x, values + 2 * (i * nc + j), values + 2 * (size + j * nc + i), 1,
                     stride);
        }
    }
}

void circle_evaluate_algebra(const Circle *circle, Vec *values, size_t stride, const Vec *packed)
{
    const int nc = circle->nc, size = nc * nc, terms = circle->terms;
    const double complex *up = circle->up;
    VecComplex x[circle->points];
    for (int i = 0; i < nc; i++) {
        for (int j = i; j < nc; j++) {
            x[0] = complex_splat(0, 0);
            for (int k = 1; k <= terms; k++) {
                const Vec *term = packed + (k - 1) * size;
                x[k] = times(up[k], (VecComplex){i < j ? term[i * nc + j] : lanes_splat(0),
                                                 term[j * nc + i]});
            }
            evaluate(circle, x, values + 2 * (i * nc + j), i < j ? values + 2 * (j * nc + i) : NULL,
                     -1, stride);
        }
    }
}

void circle_interpolate_group(const Circle *circle, Vec *u, const Vec *values, size_t stride,
                              Vec *square)
{
    const int nc = circle->nc, size = nc * nc, terms = circle->terms, points = circle->points;
    const int *place = circle->transform.place, *to = circle->to;
    const double complex *down = circle->down;
    VecComplex *coefficient = (VecComplex *)u;
    VecComplex x[points];
    for (int i = 0; i < nc; i++) {
        for (int j = 0; j < nc; j++) {
            for (int pair = 0; pair < points / 2; pair++) {
                if (pair % 4 == 0)
                    prefetch_tick();
                const VecComplex *element = (const VecComplex *)(values + pair * stride);
                x[to[pair]] = element[i * nc + j];
                x[to[points - 1 - pair]] = complex_conj(element[size + j * nc + i]);
            }
            butterfly_run(&circle->transform, x);
            for (int k = 1; k <= terms; k++) {
                if (k % 8 == 0)
                    prefetch_tick();
                const VecComplex z = times(down[k], x[place[k]]);
                store_past_cache(&coefficient[(k - 1) * size + i * nc + j].re, z.re, z.im);
                square[k - 1] += complex_rough_square(z);
            }
        }
    }
}

/* The values are averages over the lattice, and no less exact than a double. A sum in double
 * precision would add as much round-off again. */
void circle_coefficients(const Circle *circle, double *coefficient, const double *values)
{
    const int turn = 2 * circle->points;
    long double cosine[turn];
    for (int n = 0; n <= turn / 4; n++) {
        const long double c = cosl(2 * acosl(-1) * n / turn);
        cosine[n] = cosine[(turn - n) % turn] = c;
        cosine[turn / 2 - n] = cosine[turn / 2 + n] = -c;
    }
    for (int k = 1; k <= circle->terms; k++) {
        long double sum = 0;
        for (int j = 0; j < circle->points; j += 2) {
            const int angle = (j + 1) * k;
            sum += values[j] * cosine[angle % turn] +
                   values[j + 1] * cosine[(angle + 3 * turn / 4) % turn];
        }
        coefficient[k - 1] = (double)sum * 2 / circle->points * pow(circle->radius, -k);
    }
}
