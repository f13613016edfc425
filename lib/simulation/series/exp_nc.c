/* The exponential of an algebra series, on its coefficients.
 *
 * With the hermitian H = -i scale x, Cayley-Hamilton gives H^NC = sum of c_k H^(NC-k) over
 * k = 2 .. NC, and so H^m = sum of q_j H^j over j < NC, with real series c_k and q_j. Then
 * exp(iH) = sum of f_j H^j, where f_j sums i^m q_j/m! over m. Only NC - 2 matrix products remain.
 *
 * A series of degree d in H starts at g^d, and is stored from that power on. */
#include <string.h>

#include "series/kernels.h"
#include "series/matrix.h"

/* Coefficients of a scalar product that are formed together, to hide the latency of the sums. */
enum { STRIP = 4 };

/* power[j - 1] = i H^j for j = 1 .. NC - 1, with element n the coefficient of g^(n+1). The
 * zeros below g^j need not be set. */
static void form_powers(int terms, Packed power[][terms], double scale, const Packed *x)
{
    for (int n = 0; n < terms; n++) {
        FOR_ELEMENT (i, j)
            power[0][n].e[i][j] = scale * x[n].e[i][j];
    }
    for (int p = 1; p < NC - 1 && p < terms; p++) {
        const int zeros = p - 1, rest = terms - zeros; /* of H^p */
        TEMPORARY(Matrix, first, rest);
        TEMPORARY(Matrix, hermitian, rest);
        TEMPORARY(Matrix, product, rest);
        for (int n = 0; n < rest; n++) {
            matrix_unpack(&first[n], &power[0][n]);
            FOR_ELEMENT (i, j) {
                const VecComplex z = packed_element(&power[p - 1][zeros + n], i, j);
                hermitian[n].e[i][j] = (VecComplex){z.im, -z.re};
            }
        }
        matrix_cauchy(product, hermitian, first, rest, ANTIHERMITIAN);
        for (int n = 0; n < rest; n++)
            matrix_pack(&power[p][zeros + n], &product[n]);
    }
}

/* The coefficient of g^(NC+d) in Tr H^NC. */
INLINE Vec top_trace(int terms, Packed power[][terms], int d)
{
    Packed sum = {0};
    for (int e = 0; e <= d; e++) {
        FOR_ELEMENT (i, j)
            sum.e[i][j] += power[0][e].e[i][j] * power[NC - 2][NC - 2 + d - e].e[i][j];
    }
    Vec trace = lanes_splat(0);
    FOR_ELEMENT (i, j)
        trace += (i == j ? 1.0 : 2.0) * sum.e[i][j];
    return trace;
}

/* Newton's identities: k c_k = Tr H^k - sum of c_i Tr H^(k-i) over i = 2 .. k - 2. */
static void characteristic(int terms, int room, Vec c[][room], Packed power[][terms])
{
    Vec trace[NC + 1][room];
    for (int k = 2; k <= NC; k++) {
        for (int d = 0; d < room; d++) {
            Vec sum = lanes_splat(0);
            if (k + d > terms) {
                c[k][d] = sum;
                continue;
            }
            if (k == NC) {
                sum = top_trace(terms, power, d);
            } else {
                FOR_COLOUR (i)
                    sum += power[k - 1][k + d - 1].e[i][i];
            }
            trace[k][d] = sum;
            for (int i = 2; i <= k - 2; i++) {
                for (int e = 0; e <= d; e++)
                    sum -= c[i][e] * trace[k - i][d - e];
            }
            c[k][d] = sum * (1.0 / k);
        }
    }
}

/* From the q_j of H^m to those of H^(m+1), in their first length coefficients. top is spare. */
INLINE void raise(int room, Vec q[][room], Vec c[][room], Vec *top, int length)
{
    for (int d = 0; d < length; d += STRIP) {
        Vec sum[NC][STRIP];
        UNROLL
        for (int s = 0; s < STRIP; s++) {
            top[d + s] = q[NC - 1][d + s];
            FOR_COLOUR (j)
                sum[j][s] = j > 0 ? q[j - 1][d + s] : lanes_splat(0);
        }
        for (int e = 0; e < d + STRIP && e < length; e++) {
            UNROLL
            for (int j = 0; j < NC - 1; j++) {
                UNROLL
                for (int s = 0; s < STRIP; s++)
                    sum[j][s] += c[NC - j][e] * top[d + s - e];
            }
        }
        FOR_COLOUR (j) {
            UNROLL
            for (int s = 0; s < STRIP; s++)
                q[j][d + s] = sum[j][s];
        }
    }
}

/* f[0][j] and f[1][j], the real and imaginary part of f_j, from g^0 on. */
static void coefficients(int terms, int room, Vec f[2][NC][terms + 1], Vec c[][room])
{
    Vec q[NC][room], padded[STRIP + room];
    memset(f, 0, sizeof(Vec) * 2 * NC * (terms + 1));
    memset(q, 0, sizeof q);
    memset(padded, 0, STRIP * sizeof(Vec));
    double weight = 1;
    for (int m = 0; m <= terms; m++) {
        const int length = terms - m + 1;
        prefetch_tick();
        if (m < NC) {
            f[m % 2][m][0] = lanes_splat(weight);
            q[NC - 1][0] = lanes_splat(1);
        } else {
            raise(room, q, c, padded + STRIP, length);
            FOR_COLOUR (j) {
                for (int d = 0; d < length; d++)
                    f[m % 2][j][m - j + d] += weight * q[j][d];
            }
        }
        weight /= m % 2 ? -(m + 1) : m + 1;
    }
}

void WITH_NC(direct_exp, NC)(const Ring *ring, Vec *u, double scale, const Vec *x)
{
    const int terms = ring->terms, room = terms + STRIP;
    typedef Packed Series[terms];
    TEMPORARY(Series, power, NC - 1);
    Vec c[NC + 1][room], f[2][NC][terms + 1];
    form_powers(terms, power, scale, (const Packed *)x);
    characteristic(terms, room, c, power);
    coefficients(terms, room, f, c);

    for (int n = 1; n <= terms; n++) {
        Packed real = {0}, imaginary = {0};
        prefetch_tick();
        for (int p = 1; p < NC; p++) {
            for (int e = 0; e <= n - p; e++) {
                packed_add(&real, f[0][p][e], &power[p - 1][n - e - 1]);
                packed_add(&imaginary, f[1][p][e], &power[p - 1][n - e - 1]);
            }
        }
        Matrix *term = (Matrix *)u + n - 1;
        FOR_ELEMENT (i, j) {
            const VecComplex a = packed_element(&imaginary, i, j), b = packed_element(&real, i, j);
            term->e[i][j] = i == j ? (VecComplex){b.im + f[0][0][n], a.im + f[1][0][n]}
                                   : (VecComplex){a.re + b.im, a.im - b.re};
        }
    }
}
