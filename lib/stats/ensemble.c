#include "stats/ensemble.h"

#include <math.h>
#include <stdlib.h>

size_t chain_gather(const ReplicaChain *chain, size_t column, size_t first, double *x)
{
    const double *value = chain->value[column];
    size_t n = 0;
    for (size_t i = first; value && i < chain->rows; i++)
        if (!isnan(value[i]))
            x[n++] = value[i];
    return n;
}

void ensemble_free(Ensemble *ensemble)
{
    for (size_t c = 0; c < ensemble->chains; c++) {
        ReplicaChain *chain = &ensemble->chain[c];
        for (size_t a = 0; a < ensemble->columns; a++)
            free(chain->value[a]);
        free(chain->value);
        free(chain->step);
        free(chain->name);
        free(chain->seed);
    }
    free(ensemble->chain);
}
