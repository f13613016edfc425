#include "ope/pade.h"

#include <complex.h>
#include <lapacke.h>
#include <math.h>

/* The coefficient of z^k in A. */
static double numerator(const Pade *pade, const double *term, size_t k)
{
    double a = 0;
    for (size_t j = 0; j <= pade->poles && j <= k; j++)
        a += pade->q[j] * term[k - j];
    return a;
}

Pade pade_new(const double *term, size_t count, size_t poles)
{
    Pade pade = {.poles = poles, .value = NAN, .q = {1}};
    const lapack_int m = (lapack_int)poles;
    lapack_int pivot[MOST_POLES];
    double matrix[MOST_POLES * MOST_POLES], above = 0, below = 1;
    for (size_t i = 0; i < poles; i++) {
        pade.q[1 + i] = -term[count - poles + i];
        for (size_t j = 0; j < poles; j++)
            matrix[j * poles + i] = term[count - poles + i - j - 1];
    }
    if (LAPACKE_dgesv(LAPACK_COL_MAJOR, m, 1, matrix, m, pivot, pade.q + 1, m) != 0)
        return pade;
    pade.determinant = 1;
    for (lapack_int i = 0; i < m; i++) {
        pade.determinant *= pivot[i] == i + 1 ? matrix[i * m + i] : -matrix[i * m + i];
        below += pade.q[1 + i];
    }
    for (size_t k = 0; k < count - poles; k++)
        above += numerator(&pade, term, k);
    pade.value = above / below;
    return pade;
}

/* The 1/z are the eigenvalues of Q's companion matrix, and A/A' is the way to the nearest zero. */
bool pade_poles(const Pade *pade, const double *term, size_t count, double *reach)
{
    const lapack_int m = (lapack_int)pade->poles;
    double matrix[MOST_POLES * MOST_POLES] = {0}, re[MOST_POLES], im[MOST_POLES];
    for (size_t j = 0; j < pade->poles; j++)
        for (size_t i = 0; i < pade->poles; i++)
            matrix[j * pade->poles + i] = i == 0 ? -pade->q[1 + j] : i == j + 1;
    bool sound =
        LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', m, matrix, m, re, im, NULL, 1, NULL, 1) == 0;
    *reach = 0;
    for (size_t j = 0; j < pade->poles && sound; j++) {
        const long double complex z = 1 / (re[j] + I * im[j]);
        long double complex a = 0, slope = 0;
        for (size_t k = count - pade->poles; k-- > 0;) {
            slope = slope * z + a;
            a = a * z + numerator(pade, term, k);
        }
        sound = m == 1 || cabsl(a) > 1e-3 * cabsl(z * slope);
        if (fabs(im[j]) < 0.1 * re[j])
            *reach = fmax(*reach, re[j]);
    }
    return sound;
}
