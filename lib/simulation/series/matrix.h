/* NC x NC matrices on vector lanes, for the kernels. Only *_nc.c files include this.
 *
 * Those are compiled for every Nc. The ones in the build's COLOURS are UNROLLED and inlined
 * throughout, which takes a time that grows like Nc^3. The others keep their loops and calls, and
 * leave their products to tiled.h. */
#ifndef NSPT_SERIES_MATRIX_H
#define NSPT_SERIES_MATRIX_H

#include <stdbool.h>

#include "series/prefetch.h"
#include "series/tiled.h"

#ifndef UNROLLED
#define UNROLLED 1
#elif !UNROLLED
#undef INLINE
#undef UNROLL
#define INLINE static __attribute__((unused))
#define UNROLL
#endif

/* Declares `type name[count]`. From SU(4) on, series would overflow the stack of a thread. */
#if NC <= 3
#define TEMPORARY(type, name, count) type name[count]
#else
#define TEMPORARY(type, name, count)            \
    static _Thread_local Scratch name##_memory; \
    type *name = (type *)scratch_take(&name##_memory, (count) * sizeof(type) / sizeof(Vec))
#endif

typedef struct {
    VecComplex e[NC][NC];
} Matrix; /* FORM_MATRIX */

typedef struct {
    Vec e[NC][NC];
} Packed; /* FORM_PACKED */

#define FOR_COLOUR(i) \
    UNROLL            \
    for (int i = 0; i < NC; i++) /* NOLINT(bugprone-macro-parentheses) */
#define FOR_ELEMENT(i, j) \
    FOR_COLOUR (i)        \
        FOR_COLOUR (j)

INLINE VecComplex matrix_element(const Matrix *a, bool adjoint, int i, int j)
{
    return adjoint ? complex_conj(a->e[j][i]) : a->e[i][j];
}

INLINE void matrix_zero(Matrix *c)
{
    FOR_ELEMENT (i, j)
        c->e[i][j] = complex_splat(0, 0);
}

/* A copy that the compiler can keep in registers, unlike a struct assignment. */
INLINE void matrix_copy(Matrix *c, const Matrix *a)
{
    FOR_ELEMENT (i, j)
        c->e[i][j] = a->e[i][j];
}

/* c += a, or a^+. */
INLINE void matrix_add(Matrix *c, const Matrix *a, bool adjoint)
{
    FOR_ELEMENT (i, j)
        c->e[i][j] = complex_add(c->e[i][j], matrix_element(a, adjoint, i, j));
}

/* c = a b. */
INLINE void matrix_mul(Matrix *restrict c, const Matrix *a, const Matrix *b, Product how)
{
    if (!UNROLLED) {
        matrix_zero(c);
        tiled_convolve(NC, c->e[0], a->e[0], b->e[0], 1, how);
        return;
    }
    FOR_ELEMENT (i, j) {
        VecComplex sum =
            complex_mul(matrix_element(a, how & ADJ_A, i, 0), matrix_element(b, how & ADJ_B, 0, j));
        UNROLL
        for (int k = 1; k < NC; k++)
            sum = complex_madd(sum, matrix_element(a, how & ADJ_A, i, k),
                               matrix_element(b, how & ADJ_B, k, j));
        c->e[i][j] = sum;
    }
}

/* Whether a product is formed one part at a time, since the registers cannot hold both. */
enum { BY_PARTS = UNROLLED && 2 * NC * (NC + 1) + 2 > REGISTERS };

#define FOR_PART(part) \
    UNROLL             \
    for (int part = 0; part < 2; part++) /* NOLINT(bugprone-macro-parentheses) */
/* The real part of an element, or for part = 1 the imaginary one. */
#define PART(a, i, j, part) (*((part) ? &(a)->e[i][j].im : &(a)->e[i][j].re))

/* The real or the imaginary part of an element of a, a^+ or 1 + a, but for the sign of a^+. */
INLINE Vec matrix_part(const Matrix *a, bool adjoint, bool plus_one, int i, int j, bool imaginary)
{
    const VecComplex *z = adjoint ? &a->e[j][i] : &a->e[i][j];
    return lanes_pin(imaginary ? z->im : plus_one && i == j ? z->re + 1 : z->re);
}

/* Adds the real or the imaginary parts of a b to the sums, as 2 NC outer products of real vectors.
 * Those of SU(3) fit in 16 registers, and no multiply-add waits for the one before. */
INLINE void matrix_madd_parts(Vec sum[NC][NC], const Matrix *a, const Matrix *b, Product how,
                              bool imaginary)
{
    /* GCC would else copy the factors of one part to the stack, to have them for the other. */
    __asm__ volatile("" : "+r"(a), "+r"(b) : : "memory");
    FOR_COLOUR (k) {
        UNROLL
        for (int of_a = 0; of_a < 2; of_a++) {
            const bool of_b = of_a != imaginary;
            const bool minus = (of_a && of_b) ^ (of_a && how & ADJ_A) ^ (of_b && how & ADJ_B);
            Vec x[NC];
            FOR_COLOUR (i)
                x[i] = matrix_part(a, how & ADJ_A, how & PLUS_ONE, i, k, of_a);
            FOR_COLOUR (j) {
                const Vec y = matrix_part(b, how & ADJ_B, how & PLUS_ONE, k, j, of_b);
                FOR_COLOUR (i) {
                    if (!(how & ANTIHERMITIAN) || i < j + imaginary)
                        sum[i][j] = lanes_pin(minus ? sum[i][j] - x[i] * y : sum[i][j] + x[i] * y);
                }
            }
        }
    }
}

/* Adds a b to c, with all its sums in registers. */
INLINE void matrix_madd(Matrix *restrict c, const Matrix *a, const Matrix *b, Product how)
{
    FOR_COLOUR (k) {
        FOR_COLOUR (i) {
            VecComplex x = matrix_element(a, how & ADJ_A, i, k);
            if (how & PLUS_ONE && i == k)
                x.re += 1;
            FOR_COLOUR (j) {
                VecComplex y = matrix_element(b, how & ADJ_B, k, j);
                if (how & PLUS_ONE && k == j)
                    y.re += 1;
                const VecComplex sum = complex_madd(c->e[i][j], x, y);
                if (!(how & ANTIHERMITIAN) || i < j)
                    c->e[i][j] = sum;
                else if (i == j)
                    c->e[i][j].im = sum.im;
            }
        }
    }
}

/* c += sum of a[-j] b[j] over j < count: one coefficient of a product of series. */
INLINE void matrix_convolve(Matrix *restrict c, const Matrix *a, const Matrix *b, int count,
                            Product how)
{
    if (!UNROLLED) {
        tiled_convolve(NC, c->e[0], a->e[0], b->e[0], count, how);
        return;
    }
    if (!BY_PARTS) {
        Matrix sum;
        matrix_copy(&sum, c);
        for (int n = 0; n < count; n++) {
            prefetch_tick();
            matrix_madd(&sum, a - n, b + n, how);
        }
        matrix_copy(c, &sum);
        return;
    }
    FOR_PART(part)
    {
        Vec sum[NC][NC];
        FOR_ELEMENT (i, j)
            sum[i][j] = PART(c, i, j, part);
        for (int n = 0; n < count; n++) {
            if (!part)
                prefetch_tick();
            matrix_madd_parts(sum, a - n, b + n, how, part);
        }
        FOR_ELEMENT (i, j)
            PART(c, i, j, part) = sum[i][j];
    }
}

/* c = base + a b + extra, where base may be c, and either may be NULL for 0. */
INLINE void matrix_product_plus(Matrix *c, const Matrix *base, const Matrix *a, const Matrix *b,
                                const Matrix *extra)
{
    if (!BY_PARTS) {
        Matrix sum;
        FOR_ELEMENT (i, j)
            sum.e[i][j] = base ? base->e[i][j] : complex_splat(0, 0);
        matrix_convolve(&sum, a, b, 1, PLAIN);
        FOR_ELEMENT (i, j)
            c->e[i][j] = extra ? complex_add(sum.e[i][j], extra->e[i][j]) : sum.e[i][j];
        return;
    }
    prefetch_tick();
    FOR_PART(part)
    {
        Vec sum[NC][NC];
        FOR_ELEMENT (i, j)
            sum[i][j] = base ? PART(base, i, j, part) : lanes_splat(0);
        matrix_madd_parts(sum, a, b, PLAIN, part);
        FOR_ELEMENT (i, j)
            PART(c, i, j, part) = extra ? sum[i][j] + PART(extra, i, j, part) : sum[i][j];
    }
}

/* Terms of each factor that a convolution takes at a time, to stay in the first-level cache.
 * Large matrices gain more from copying their sums less often. */
enum { CONVOLUTION_TILE = UNROLLED ? 14000 / sizeof(Matrix) : 4 };

/* c = a b for series whose element n is the coefficient of g^(n+1). It works down from the highest
 * power, so c may be b. With no constant terms, the last elements of a and b are not read. */
INLINE void matrix_cauchy(Matrix *c, const Matrix *a, const Matrix *b, int terms, Product how)
{
    for (int first = (terms - 1) / CONVOLUTION_TILE * CONVOLUTION_TILE; first >= 0;
         first -= CONVOLUTION_TILE) {
        for (int n = terms - 1; n >= first + (first > 0); n--) {
            Matrix sum;
            if (n > first + CONVOLUTION_TILE) {
                matrix_copy(&sum, &c[n]);
            } else if (!(how & (ONE_A | ONE_B))) {
                matrix_zero(&sum);
            } else {
                FOR_ELEMENT (i, j) {
                    const VecComplex x = matrix_element(&a[n], how & ADJ_A, i, j);
                    const VecComplex y = matrix_element(&b[n], how & ADJ_B, i, j);
                    sum.e[i][j] = how & ONE_A ? (how & ONE_B ? complex_add(x, y) : y) : x;
                }
            }
            const int count = n - first < CONVOLUTION_TILE ? n - first : CONVOLUTION_TILE;
            if (count > 0)
                matrix_convolve(&sum, &a[n - 1 - first], &b[first], count, how);
            matrix_copy(&c[n], &sum);
        }
    }
}

INLINE VecComplex matrix_trace(const Matrix *a)
{
    VecComplex trace = a->e[0][0];
    UNROLL
    for (int i = 1; i < NC; i++)
        trace = complex_add(trace, a->e[i][i]);
    return trace;
}

/* Packs an antihermitian matrix from its upper triangle. */
INLINE void matrix_pack(Packed *restrict x, const Matrix *a)
{
    FOR_ELEMENT (i, j)
        x->e[i][j] = i < j ? a->e[i][j].re : a->e[j][i].im;
}

INLINE VecComplex packed_element(const Packed *x, int i, int j)
{
    if (i == j)
        return (VecComplex){lanes_splat(0), x->e[i][i]};
    return i < j ? (VecComplex){x->e[i][j], x->e[j][i]} : (VecComplex){-x->e[j][i], x->e[i][j]};
}

INLINE void matrix_unpack(Matrix *restrict a, const Packed *x)
{
    FOR_ELEMENT (i, j)
        a->e[i][j] = packed_element(x, i, j);
}

/* x = Pi(a). */
INLINE void matrix_project(Packed *restrict x, const Matrix *a)
{
    const Vec mean = matrix_trace(a).im * (1.0 / NC);
    FOR_ELEMENT (i, j) {
        if (i == j)
            x->e[i][i] = a->e[i][i].im - mean;
        else if (i < j)
            x->e[i][j] = 0.5 * (a->e[i][j].re - a->e[j][i].re);
        else
            x->e[i][j] = 0.5 * (a->e[i][j].im + a->e[j][i].im);
    }
}

/* x += weight y. */
INLINE void packed_add(Packed *restrict x, Vec weight, const Packed *y)
{
    FOR_ELEMENT (i, j)
        x->e[i][j] += weight * y->e[i][j];
}

#endif
