#include "fermion/colour.h"

INLINE int least(int a, int b)
{
    return a < b ? a : b;
}

INLINE int most(int a, int b)
{
    return a > b ? a : b;
}

/* c[k] += sum of a[k - 1 - j] b[j] over j, a tile of j at a time. */
INLINE void cauchy(Series c, Series a, Series b, Product how)
{
    for (int tile = b.first; tile < b.end; tile += CONVOLUTION_TILE) {
        const int tile_end = least(tile + CONVOLUTION_TILE, b.end);
        for (int k = most(c.first, tile + a.first + 1); k < least(c.end, tile_end + a.end); k++) {
            const int first = most(tile, k - a.end), end = least(tile_end, k - a.first);
            matrix_convolve(&c.m[k - c.first], &a.m[k - 1 - first - a.first], &b.m[first - b.first],
                            end - first, how);
        }
    }
}

/* c += a b, plus `other` unless that is NULL. */
static __attribute__((noinline)) void add_product(Matrix *restrict c, const Matrix *a,
                                                  const Matrix *b, const Matrix *other)
{
    matrix_convolve(c, a, b, 1, PLAIN);
    if (other)
        matrix_add(c, other, false);
}

static void multiply_values(Matrix *c, const Matrix *a, const Matrix *b, Product how)
{
    for (int side = 0; side < 2; side++) {
        const Matrix *x = &a[how & ADJ_A ? 1 - side : side], *y = &b[how & ADJ_B ? 1 - side : side];
        add_product(&c[side], side ? y : x, side ? x : y, how & ONE_A ? y : how & ONE_B ? x : NULL);
    }
}

static __attribute__((noinline)) void multiply_terms(const Series *c, const Series *a,
                                                     const Series *b, Product how)
{
    if (how & ADJ_A)
        cauchy(*c, *a, *b, ADJ_A);
    else if (how & ADJ_B)
        cauchy(*c, *a, *b, ADJ_B);
    else
        cauchy(*c, *a, *b, PLAIN);
    if (!(how & (ONE_A | ONE_B)))
        return;
    const Series *other = how & ONE_A ? b : a;
    for (int k = most(c->first, other->first); k < least(c->end, other->end); k++)
        matrix_add(&c->m[k - c->first], &other->m[k - other->first], false);
}

void WITH_NC(series_multiply, NC)(const Series *c, const Series *a, const Series *b, Product how)
{
    if (c->g)
        multiply_values(c->m, a->m, b->m, how);
    else
        multiply_terms(c, a, b, how);
}
