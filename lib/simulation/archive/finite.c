#include "archive/finite.h"

#include "machine/ranks.h"

/* x * 0 is 0 if x is finite, and NaN otherwise. */
int links_nonfinite_power(const Links *links)
{
    const size_t size = form_size(FORM_MATRIX, links->ring.nc);
    const int terms = links->ring.terms;
    double zero[2 * MAX_ORDER] = {0};
#pragma omp parallel for schedule(static) reduction(+ : zero)
    for (size_t block = 0; block < links->lattice->blocks; block++) {
        for (int k = 0; k < terms; k++) {
            Vec sum = lanes_splat(0);
            for (int mu = 0; mu < DIMENSIONS; mu++) {
                const Vec *u = field_at(&links->link[mu], block) + k * size;
                for (size_t i = 0; i < size; i++)
                    sum += u[i] * 0.0;
            }
            zero[k] += lanes_sum(sum);
        }
    }
    ranks_sum(zero, terms);
    for (int k = 0; k < terms; k++) {
        if (zero[k] != 0)
            return k + 1;
    }
    return 0;
}
