/* Vectors of doubles, one lattice site to a lane, and arithmetic on arrays of them. */
#ifndef NSPT_SERIES_LANES_H
#define NSPT_SERIES_LANES_H

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif

enum { CACHE_LINE = 64, REGISTERS = LANES == 8 ? 32 : 16 };

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")

typedef double Vec __attribute__((vector_size(8 * LANES)));
typedef int64_t VecInt __attribute__((vector_size(8 * LANES)));
typedef uint64_t VecBits __attribute__((vector_size(8 * LANES)));
typedef struct {
    Vec re, im;
} VecComplex;

INLINE Vec lanes_splat(double x)
{
    return x - (Vec){0};
}

/* x, in a register, and after the last pinned value. Short of registers, GCC otherwise strings a
 * kernel's independent multiply-adds into chains, and loads their factors again and again. */
INLINE Vec lanes_pin(Vec x)
{
#if LANES == 4
    __asm__ volatile("" : "+x"(x));
#endif
    return x;
}

/* Lane l of the result is lane from[l] of x. */
INLINE Vec lanes_permute(Vec x, VecInt from)
{
#ifdef __clang__
    Vec y = {0};
    UNROLL
    for (int l = 0; l < LANES; l++)
        y[l] = x[from[l]];
    return y;
#else
    return __builtin_shuffle(x, from);
#endif
}

/* The lanes of a, followed by those of b, at the given constant places. */
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (VecInt){__VA_ARGS__})
#endif

/* yes in the lanes where all bits of mask are set, no where none is. */
INLINE Vec lanes_select(VecInt mask, Vec yes, Vec no)
{
    return (Vec)((mask & (VecInt)yes) | (~mask & (VecInt)no));
}

INLINE double lanes_sum(Vec x)
{
    UNROLL
    for (int half = LANES / 2; half > 0; half /= 2) {
        UNROLL
        for (int l = 0; l < half; l++)
            x[l] += x[l + half];
    }
    return x[0];
}

INLINE double lanes_max(Vec x)
{
    UNROLL
    for (int half = LANES / 2; half > 0; half /= 2) {
        UNROLL
        for (int l = 0; l < half; l++)
            x[l] = x[l] > x[l + half] ? x[l] : x[l + half];
    }
    return x[0];
}

INLINE VecComplex complex_splat(double re, double im)
{
    return (VecComplex){lanes_splat(re), lanes_splat(im)};
}

INLINE VecComplex complex_of(double complex z)
{
    return complex_splat(creal(z), cimag(z));
}

INLINE VecComplex complex_conj(VecComplex a)
{
    return (VecComplex){a.re, -a.im};
}

INLINE VecComplex complex_add(VecComplex a, VecComplex b)
{
    return (VecComplex){a.re + b.re, a.im + b.im};
}

INLINE VecComplex complex_sub(VecComplex a, VecComplex b)
{
    return (VecComplex){a.re - b.re, a.im - b.im};
}

INLINE VecComplex complex_scale(double s, VecComplex a)
{
    return (VecComplex){s * a.re, s * a.im};
}

INLINE VecComplex complex_mul(VecComplex a, VecComplex b)
{
    return (VecComplex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* sum + a b, in four multiply-adds. */
INLINE VecComplex complex_madd(VecComplex sum, VecComplex a, VecComplex b)
{
    return (VecComplex){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

/* |z|^2 from the leading 26 bits. Their squares are exact, so the result is the same wherever the
 * compiler does or does not fuse a multiplication with an addition. */
INLINE Vec complex_rough_square(VecComplex z)
{
    const uint64_t leading = UINT64_MAX << 27;
    const Vec re = (Vec)((VecBits)z.re & leading), im = (Vec)((VecBits)z.im & leading);
    return re * re + im * im;
}

/* out = base + sum of weight[i] term[i] over i < 3, on n vectors. base may be out, or NULL for 0.
 */
void lanes_combine(Vec *out, const Vec *base, const double weight[3], const Vec *const term[3],
                   size_t n);

/* out += weight term, on n vectors. */
void lanes_add(Vec *out, double weight, const Vec *term, size_t n);

/* n vectors, not initialised, on huge pages if they are many. Release them with free(). */
Vec *lanes_alloc(size_t n);

/* Memory that grows on demand and is never released. A zeroed Scratch is empty. */
typedef struct {
    Vec *data;
    size_t capacity;
} Scratch;

/* At least n vectors, valid until the next call. */
Vec *scratch_take(Scratch *scratch, size_t n);

/* The same from a Scratch that belongs to the calling thread. */
Vec *lanes_scratch(size_t n);

/* Hands out consecutive pieces of one allocation. With base NULL it only counts them, so the code
 * that lays memory out also predicts its size. Setting used back makes later pieces overlap. */
typedef struct {
    Vec *base;
    size_t used, most;
} Arena;

Vec *arena_take(Arena *arena, size_t n);

/* Makes the next piece begin no earlier than an old value of `used`. */
INLINE void arena_skip_to(Arena *arena, size_t used)
{
    arena->used = arena->used > used ? arena->used : used;
}

#endif
