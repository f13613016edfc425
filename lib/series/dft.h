/* Short Fourier transforms, to be held in registers: z[j] becomes the sum of z[k] exp(2 pi i j k/n)
 * over k < n. */
#ifndef NSPT_SERIES_DFT_H
#define NSPT_SERIES_DFT_H

#include <math.h>

#include "series/lanes.h"

/* The lengths that dft takes. */
#define FOR_EACH_RADIX(X) X(2) X(3) X(4) X(5) X(6) X(8) X(9) X(10) X(12)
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

INLINE void dft9(VecComplex z[9])
{
    const VecComplex root[] = {[1] = complex_splat(0.76604444311897803520, 0.64278760968653932632),
                               [2] = complex_splat(0.17364817766693034885, 0.98480775301220805937),
                               [4] =
                                   complex_splat(-0.93969262078590838405, 0.34202014332566873304)};
    VecComplex row[3][3];
    UNROLL
    for (int k = 0; k < 3; k++) {
        VecComplex column[3] = {z[k], z[k + 3], z[k + 6]};
        dft3(column);
        UNROLL
        for (int j = 0; j < 3; j++)
            row[j][k] = j * k > 0 ? complex_mul(column[j], root[j * k]) : column[j];
    }
    UNROLL
    for (int j = 0; j < 3; j++) {
        dft3(row[j]);
        z[j] = row[j][0], z[j + 3] = row[j][1], z[j + 6] = row[j][2];
    }
}

INLINE void dft_of_prime_power(VecComplex *z, int n)
{
    if (n == 2)
        dft2(&z[0], &z[1]);
    else if (n == 3)
        dft3(z);
    else if (n == 4)
        dft4(z);
    else if (n == 5)
        dft5(z);
    else if (n == 8)
        dft8(z);
    else if (n == 9)
        dft9(z);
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
        dft_of_prime_power(column, even);
        UNROLL
        for (int a = 0; a < even; a++)
            table[a][b] = column[a];
    }
    UNROLL
    for (int a = 0; a < even; a++)
        dft_of_prime_power(table[a], odd);
    UNROLL
    for (int j = 0; j < n; j++)
        z[j] = table[j % even][j % odd];
}

#endif
