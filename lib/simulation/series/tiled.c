#include "series/tiled.h"

#include <stdbool.h>

#include "series/prefetch.h"

/* A square of c, of this side, keeps its sums in the registers. */
enum { SIDE = 2 };

/* Adds to the square whose corner is (row, column). One that sticks out of the matrix repeats the
 * last row or column, and stores the same sums twice. */
INLINE void add_square(long nc, VecComplex *c, const VecComplex *a, const VecComplex *b, int count,
                       bool adjoint_a, bool adjoint_b, long row, long column)
{
    const long i[SIDE] = {row, row + (row + 1 < nc)};
    const long j[SIDE] = {column, column + (column + 1 < nc)};
    VecComplex sum[SIDE][SIDE];
    UNROLL
    for (int s = 0; s < SIDE * SIDE; s++)
        sum[s / SIDE][s % SIDE] = c[i[s / SIDE] * nc + j[s % SIDE]];
    for (int n = 0; n < count; n++, a -= nc * nc, b += nc * nc) {
        for (long k = 0; k < nc; k++) {
            UNROLL
            for (int s = 0; s < SIDE * SIDE; s++) {
                const int r = s / SIDE, t = s % SIDE;
                const VecComplex x = adjoint_a ? complex_conj(a[k * nc + i[r]]) : a[i[r] * nc + k];
                const VecComplex y = adjoint_b ? complex_conj(b[j[t] * nc + k]) : b[k * nc + j[t]];
                sum[r][t] = complex_madd(sum[r][t], x, y);
            }
        }
    }
    UNROLL
    for (int s = 0; s < SIDE * SIDE; s++)
        c[i[s / SIDE] * nc + j[s % SIDE]] = sum[s / SIDE][s % SIDE];
}

void tiled_convolve(int nc, VecComplex *c, const VecComplex *a, const VecComplex *b, int count,
                    Product how)
{
    for (int row = 0; row < nc; row += SIDE) {
        prefetch_tick();
        for (int column = how & ANTIHERMITIAN ? row : 0; column < nc; column += SIDE) {
            if (how & ADJ_A)
                add_square(nc, c, a, b, count, true, false, row, column);
            else if (how & ADJ_B)
                add_square(nc, c, a, b, count, false, true, row, column);
            else
                add_square(nc, c, a, b, count, false, false, row, column);
        }
    }
    for (long n = 0, size = (long)nc * nc; how & PLUS_ONE && n < count; n++) {
        for (long e = 0; e < size; e++) {
            c[e] = complex_add(c[e], complex_add(a[e - n * size], b[e + n * size]));
            c[e].re += e % (nc + 1) == 0 ? 1.0 : 0.0;
        }
    }
}
