/* Short Fourier transforms, to be held in registers: z[j] becomes the sum of z[k] exp(2 pi i j k/n)
 * over k < n. */
#ifndef NSPT_SERIES_DFT_H
#define NSPT_SERIES_DFT_H

#include <math.h>

#include "series/lanes.h"

/* The lengths that dft takes. */
#define FOR_EACH_RADIX(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(12)
enum { RADIX_MAX = 12 };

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

/* For odd n. The sums of z[k] and z[n - k] meet only cosines, and their differences sines. */
INLINE void dft_odd(VecComplex *z, int n)
{
    /* [n/2 - 1][k - 1] is the cosine and sine of 2 pi k/n. */
    static const double root[4][4][2] = {
        {{-0.5, 0.8660254037844386}},
        {{0.30901699437494745, 0.9510565162951535}, {-0.8090169943749475, 0.5877852522924731}},
        {{0.6234898018587335, 0.7818314824680298},
         {-0.2225209339563144, 0.9749279121818236},
         {-0.9009688679024191, 0.4338837391175581}},
        {{0.766044443118978, 0.6427876096865394},
         {0.17364817766693036, 0.984807753012208},
         {-0.5, 0.8660254037844386},
         {-0.9396926207859084, 0.3420201433256687}}};
    VecComplex sum[5], difference[5];
    sum[0] = z[0];
    UNROLL
    for (int k = 1; k <= n / 2; k++) {
        sum[k] = complex_add(z[k], z[n - k]);
        difference[k] = complex_sub(z[k], z[n - k]);
        z[0] = complex_add(z[0], sum[k]);
    }
    UNROLL
    for (int j = 1; j <= n / 2; j++) {
        VecComplex even = sum[0], odd = complex_scale(root[n / 2 - 1][j - 1][1], difference[1]);
        UNROLL
        for (int k = 1; k <= n / 2; k++) {
            const int turn = j * k % n, mirrored = turn > n / 2;
            const double *angle = turn ? root[n / 2 - 1][(mirrored ? n - turn : turn) - 1] : NULL;
            even = complex_add(even, complex_scale(angle ? angle[0] : 1, sum[k]));
            if (k > 1 && angle)
                odd =
                    complex_add(odd, complex_scale(mirrored ? -angle[1] : angle[1], difference[k]));
        }
        z[j] = complex_add(even, times_i(odd));
        z[n - j] = complex_sub(even, times_i(odd));
    }
}

/* n = even odd, and factors with no common divisor need no phases between them (Good). */
INLINE void dft(VecComplex *z, int n)
{
    const int even = n & -n, odd = n / even;
    VecComplex table[8][9];
    UNROLL
    for (int b = 0; b < odd; b++) {
        VecComplex column[8];
        UNROLL
        for (int a = 0; a < even; a++)
            column[a] = z[(a * odd + b * even) % n];
        if (even == 2)
            dft2(&column[0], &column[1]);
        else if (even == 4)
            dft4(column);
        else if (even == 8)
            dft8(column);
        UNROLL
        for (int a = 0; a < even; a++)
            table[a][b] = column[a];
    }
    UNROLL
    for (int a = 0; a < even; a++)
        dft_odd(table[a], odd);
    UNROLL
    for (int j = 0; j < n; j++)
        z[j] = table[j % even][j % odd];
}

#endif
