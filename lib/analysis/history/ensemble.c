#include "history/ensemble.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/value.h"

size_t chain_gather(const ReplicaChain *chain, size_t column, size_t first, double *x)
{
    const double *value = chain->value[column];
    size_t n = 0;
    for (size_t i = first; value && i < chain->rows; i++)
        if (!isnan(value[i]))
            x[n++] = value[i];
    return n;
}

int compare_steps(const void *a, const void *b)
{
    const int64_t x = *(const int64_t *)a, y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

int64_t chain_stride(const ReplicaChain *chain, size_t row)
{
    const size_t n = chain->rows > STRIDE_BLOCK ? STRIDE_BLOCK : chain->rows - 1;
    const size_t block = row - row % STRIDE_BLOCK, last = chain->rows - 1 - n;
    const int64_t *step = chain->step + (block < last ? block : last);
    int64_t distance[STRIDE_BLOCK] = {0};
    for (size_t i = 0; i < n; i++) {
        size_t k = i;
        for (; k > 0 && distance[k - 1] > step[i + 1] - step[i]; k--)
            distance[k] = distance[k - 1];
        distance[k] = step[i + 1] - step[i];
    }
    return distance[n / 4];
}

static void chain_free(ReplicaChain *chain, size_t columns)
{
    for (size_t a = 0; a < columns; a++)
        free(chain->value[a]);
    free(chain->value);
    free(chain->step);
    free(chain->name);
    free(chain->seed);
}

static void chain_compact(ReplicaChain *chain, size_t columns)
{
    size_t kept = 0;
    for (size_t i = 0; i < chain->rows; i++) {
        bool measured = false;
        for (size_t a = 0; a < columns && !measured; a++)
            measured = chain->value[a] && !isnan(chain->value[a][i]);
        for (size_t a = 0; a < columns && measured && kept < i; a++)
            if (chain->value[a])
                chain->value[a][kept] = chain->value[a][i];
        if (measured)
            chain->step[kept++] = chain->step[i];
    }
    chain->rows = kept;
}

static int64_t count_of(const Header *header, const char *key, int most)
{
    int64_t count = 1;
    if (header_integer(header, key, &count) && (count < 1 || count > most))
        cli_fail("%s: %s must be from 1 to %d; correct it", header->origin, key, most);
    return count;
}

int64_t header_twin(const Header *header)
{
    return count_of(header, "twin", MOST_TWIN);
}

int64_t sea_cycle(const Header *header)
{
    return count_of(header, "sea-every", MOST_SEA_EVERY);
}

bool covers_cycle(int64_t stride, int64_t cycle)
{
    for (int64_t factor = 2; factor <= cycle; factor++)
        if (cycle % factor == 0 && stride % factor == 0)
            return false;
    return true;
}

void chain_fold(ReplicaChain *chain, size_t columns, size_t cycle)
{
    size_t folded = 0;
    for (size_t first = 0, last = 0; last < chain->rows; last++) {
        for (size_t i = first; i < last; i++)
            if ((chain->step[last] - chain->step[i]) % (int64_t)cycle == 0)
                first = i + 1;
        if (last + 1 - first < cycle)
            continue;
        for (size_t a = 0; a < columns; a++) {
            if (!chain->value[a])
                continue;
            double mean = 0;
            for (size_t i = first; i <= last; i++)
                mean += chain->value[a][i] / (double)cycle;
            chain->value[a][folded] = mean;
        }
        chain->step[folded++] = chain->step[last];
        first = last + 1;
    }
    chain->rows = folded;
}

ReplicaChain *ensemble_add(Ensemble *ensemble)
{
    ensemble->chain = xrealloc(ensemble->chain, ensemble->chains + 1, sizeof *ensemble->chain);
    ensemble->chain[ensemble->chains] = (ReplicaChain){0};
    return &ensemble->chain[ensemble->chains++];
}

void ensemble_compact(Ensemble *ensemble)
{
    size_t kept = 0;
    for (size_t c = 0; c < ensemble->chains; c++) {
        chain_compact(&ensemble->chain[c], ensemble->columns);
        if (ensemble->chain[c].rows > 0)
            ensemble->chain[kept++] = ensemble->chain[c];
        else
            chain_free(&ensemble->chain[c], ensemble->columns);
    }
    ensemble->chains = kept;
}

void ensemble_free(Ensemble *ensemble)
{
    for (size_t c = 0; c < ensemble->chains; c++)
        chain_free(&ensemble->chain[c], ensemble->columns);
    free(ensemble->chain);
}
