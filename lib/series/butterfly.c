#include "series/butterfly.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "series/prefetch.h"

double complex root_of_unity(long numerator, long denominator)
{
    const long double angle = 2 * acosl(-1) * (numerator % denominator) / denominator;
    return (double)cosl(angle) + I * (double)sinl(angle);
}

Butterfly butterfly_create(int length)
{
    Butterfly plan = {.length = length,
                      .root = xcalloc(length, sizeof *plan.root),
                      .place = xcalloc(length, sizeof *plan.place)};
    static const int radices[] = {8, 4, 2, 3, 5};
    int rest = length;
    for (size_t r = 0; r < sizeof radices / sizeof *radices; r++) {
        for (; rest % radices[r] == 0; rest /= radices[r])
            plan.radix[plan.stages++] = radices[r];
    }
    assert(rest == 1);
    for (int j = 0; j < length; j++) {
        plan.root[j] = root_of_unity(j, length);
        for (int stage = 0, digits = j, span = length; stage < plan.stages; stage++) {
            span /= plan.radix[stage];
            plan.place[j] += digits % plan.radix[stage] * span;
            digits /= plan.radix[stage];
        }
    }
    return plan;
}

void butterfly_destroy(Butterfly *plan)
{
    free(plan->root);
    free(plan->place);
}

INLINE VecComplex times_i(VecComplex z)
{
    return (VecComplex){-z.im, z.re};
}

/* (a, b) becomes (a + b, a - b). */
INLINE void dft2(VecComplex *a, VecComplex *b)
{
    const VecComplex sum = complex_add(*a, *b);
    *b = complex_sub(*a, *b);
    *a = sum;
}

INLINE void dft3(VecComplex z[3])
{
    dft2(&z[1], &z[2]);
    const VecComplex sum = z[1];
    z[1] = complex_sub(z[0], complex_scale(0.5, sum));
    z[2] = times_i(complex_scale(0.86602540378443864676, z[2]));
    z[0] = complex_add(z[0], sum);
    dft2(&z[1], &z[2]);
}

INLINE void dft4(VecComplex z[4])
{
    dft2(&z[0], &z[2]);
    dft2(&z[1], &z[3]);
    const VecComplex odd = z[1];
    z[1] = z[2];
    z[2] = odd;
    z[3] = times_i(z[3]);
    dft2(&z[0], &z[2]);
    dft2(&z[1], &z[3]);
}

INLINE void dft5(VecComplex z[5])
{
    const double c1 = 0.30901699437494742410, c2 = -0.80901699437494742410;
    const double s1 = 0.95105651629515357212, s2 = 0.58778525229247312917;
    dft2(&z[1], &z[4]);
    dft2(&z[2], &z[3]);
    const VecComplex a1 = z[1], a2 = z[2], b1 = z[4], b2 = z[3];
    z[1] = complex_add(complex_add(z[0], complex_scale(c1, a1)), complex_scale(c2, a2));
    z[2] = complex_add(complex_add(z[0], complex_scale(c2, a1)), complex_scale(c1, a2));
    z[4] = times_i(complex_add(complex_scale(s1, b1), complex_scale(s2, b2)));
    z[3] = times_i(complex_sub(complex_scale(s2, b1), complex_scale(s1, b2)));
    z[0] = complex_add(z[0], complex_add(a1, a2));
    dft2(&z[1], &z[4]);
    dft2(&z[2], &z[3]);
}

INLINE void dft8(VecComplex z[8])
{
    VecComplex even[4] = {z[0], z[2], z[4], z[6]}, odd[4] = {z[1], z[3], z[5], z[7]};
    dft4(even);
    dft4(odd);
    odd[1] = complex_scale(M_SQRT1_2, complex_add(times_i(odd[1]), odd[1]));
    odd[2] = times_i(odd[2]);
    odd[3] = complex_scale(M_SQRT1_2, complex_sub(times_i(odd[3]), odd[3]));
    UNROLL
    for (int k = 0; k < 4; k++) {
        z[k] = complex_add(even[k], odd[k]);
        z[k + 4] = complex_sub(even[k], odd[k]);
    }
}

/* One butterfly on x[0], x[gap], ..., whose output r is then turned by root[r turn]. */
INLINE void butterfly(VecComplex *x, int gap, int radix, const double complex *root, int turn)
{
    VecComplex z[8];
    UNROLL
    for (int r = 0; r < radix; r++)
        z[r] = x[r * gap];
    if (radix == 2)
        dft2(&z[0], &z[1]);
    else if (radix == 3)
        dft3(z);
    else if (radix == 4)
        dft4(z);
    else if (radix == 5)
        dft5(z);
    else
        dft8(z);
    UNROLL
    for (int r = 0; r < radix; r++) {
        if (root && r > 0)
            z[r] = complex_mul(z[r], complex_splat(creal(root[r * turn]), cimag(root[r * turn])));
        x[r * gap] = z[r];
    }
}

/* Decimation in frequency, on each piece of the given span. */
INLINE void stage_of(const Butterfly *plan, VecComplex *x, int span, int radix)
{
    const int length = plan->length, gap = span / radix, pieces = length / span;
    const double complex *root = plan->root;
    for (int first = 0; first < length; first += span) {
        butterfly(x + first, gap, radix, NULL, 0);
        for (int k = 1; k < gap; k++) {
            prefetch_tick();
            butterfly(x + first + k, gap, radix, root, k * pieces);
        }
    }
}

void butterfly_run(const Butterfly *plan, VecComplex *x)
{
    for (int stage = 0, span = plan->length; stage < plan->stages; span /= plan->radix[stage++]) {
        switch (plan->radix[stage]) {
        case 2:
            stage_of(plan, x, span, 2);
            break;
        case 3:
            stage_of(plan, x, span, 3);
            break;
        case 4:
            stage_of(plan, x, span, 4);
            break;
        case 5:
            stage_of(plan, x, span, 5);
            break;
        default:
            stage_of(plan, x, span, 8);
        }
    }
}
