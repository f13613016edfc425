#include "series/factor.h"

#include <assert.h>

double complex factor_excess(const Factor *f, double complex g)
{
    double complex sum = 0;
    for (int k = f->count - 1; k >= 0; k--)
        sum = (sum + f->term[k]) * g * g;
    return sum;
}

Factor factor_at(Factor f, double complex g)
{
    f.excess = factor_excess(&f, g);
    return f;
}

Factor factor_product(const Factor *a, const Factor *b)
{
    Factor c = {.count = a->count + b->count};
    assert(c.count <= FACTOR_TERMS);
    for (int j = 0; j < b->count; j++)
        c.term[j] = b->term[j];
    for (int i = 0; i < a->count; i++) {
        c.term[i] += a->term[i];
        for (int j = 0; j < b->count; j++)
            c.term[i + j + 1] += a->term[i] * b->term[j];
    }
    return c;
}

Factor factor_raised(double weight, const Factor *a)
{
    Factor c = {.count = a->count + 1, .term = {weight}};
    assert(c.count <= FACTOR_TERMS);
    for (int k = 0; k < a->count; k++)
        c.term[k + 1] = weight * a->term[k];
    return c;
}
