#include "history/twins.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "history/crosscorr.h"
#include "theory/clock.h"

/* A chain and its ensemble. */
typedef struct {
    const Ensemble *ensemble;
    const ReplicaChain *chain;
} Relative;

static bool same_noise(Relative a, Relative b)
{
    const double whole = a.ensemble->tau * (double)a.chain->twin;
    return a.chain->seed && b.chain->seed &&
           header_values_agree("seed", a.chain->seed, b.chain->seed) &&
           fabs(b.ensemble->tau * (double)b.chain->twin - whole) < 1e-9 * whole;
}

/* The finest of `best` and of the chains in a list that the twin refines. */
static Relative finest(Relative twin, const Ensemble *list, size_t count, Relative best)
{
    for (const Ensemble *e = list; e < list + count; e++)
        for (const ReplicaChain *c = e->chain; c < e->chain + e->chains; c++)
            if (c->twin < twin.chain->twin && twin.chain->twin % c->twin == 0 &&
                (!best.chain || c->twin > best.chain->twin) && same_noise(twin, (Relative){e, c}))
                best = (Relative){e, c};
    return best;
}

/* The finest time step comes first, so a parent is still there when its twin looks for it. */
Ensemble *twins_detach(Ensemble *ensemble, size_t *ensembles, size_t *count)
{
    Ensemble *twins = xcalloc(*ensembles, sizeof *twins);
    size_t kept = 0;
    for (size_t e = 0; e < *ensembles; e++) {
        Ensemble own = ensemble[e];
        twins[e] = (Ensemble){own.tau, .columns = own.columns};
        own.chains = 0;
        for (const ReplicaChain *c = own.chain; c < own.chain + ensemble[e].chains; c++) {
            const Relative parent =
                finest((Relative){&own, c}, ensemble + e + 1, *ensembles - e - 1, (Relative){0});
            *(parent.chain ? ensemble_add(&twins[e]) : &own.chain[own.chains++]) = *c;
        }
        if (own.chains > 0)
            ensemble[kept++] = own;
        else
            free(own.chain);
    }
    *count = *ensembles;
    *ensembles = kept;
    return twins;
}

/* Adds the mean of a chain over each row of the root to `sum`, with a sign, or makes that NaN if
 * the chain has not all its rows there. Returns on how many rows it has. */
static size_t add_means(double **sum, const ReplicaChain *root, const ReplicaChain *chain,
                        size_t columns, int64_t cycle, double sign)
{
    const int64_t ratio = chain->twin / root->twin;
    size_t whole = 0;
    for (size_t i = 0, first = 0, end = 0; i < root->rows; i++) {
        const int64_t to = root->step[i] * ratio, span = chain_stride(root, i) * ratio;
        while (end < chain->rows && chain->step[end] <= to)
            end++;
        while (first < end && chain->step[first] <= to - span)
            first++;
        const int64_t rows = (int64_t)(end - first),
                      stride = rows > 0 ? chain_stride(chain, first) : 0;
        const bool complete = rows > 0 && rows * stride == span &&
                              (chain == root || chain->in_blocks ||
                               (rows % cycle == 0 && covers_cycle(stride, cycle)));
        whole += complete;
        for (size_t a = 0; a < columns; a++) {
            sum[a][i] +=
                complete && chain->value[a] && root->value[a] ? 0 * root->value[a][i] : NAN;
            for (size_t k = first; k < end && chain->value[a]; k++)
                sum[a][i] += sign * chain->value[a][k] / (double)rows;
        }
    }
    return whole;
}

static ReplicaChain difference(const ReplicaChain *twin, const ReplicaChain *parent,
                               const ReplicaChain *root, size_t columns, int64_t cycle)
{
    ReplicaChain chain = {xstrdup(twin->name),
                          xstrdup(twin->seed),
                          twin->origin,
                          .twin = twin->twin,
                          .rows = root->rows,
                          .step = xcalloc(root->rows, sizeof(int64_t)),
                          .value = xcalloc(columns, sizeof(double *))};
    for (size_t i = 0; i < root->rows; i++)
        chain.step[i] = root->step[i] * (twin->twin / root->twin);
    for (size_t a = 0; a < columns; a++)
        chain.value[a] = xcalloc(root->rows, sizeof(double));
    add_means(chain.value, root, parent, columns, cycle, -1);
    if (add_means(chain.value, root, twin, columns, cycle, 1) == 0)
        cli_warn(TAG("twin-unused"),
                 "%s is left out, since its rows fill none of %s; a twin must cover the same "
                 "times, at a stride that divides the chain's and has no factor in common with "
                 "sea-every",
                 twin->name, root->name);
    return chain;
}

Ensemble *twins_subtract(Ensemble *ensemble, size_t *ensembles, Ensemble *twins, size_t count,
                         int64_t cycle)
{
    const size_t roots = *ensembles;
    for (const Ensemble *own = twins + count; own-- > twins;)
        for (const ReplicaChain *c = own->chain; c < own->chain + own->chains; c++) {
            const Relative root = finest((Relative){own, c}, ensemble, roots, (Relative){0});
            if (!root.chain)
                continue;
            const Relative parent = finest((Relative){own, c}, twins, count, root);
            const Ensemble wanted = {own->tau, .columns = own->columns,
                                     .parent_tau = parent.ensemble->tau,
                                     .root = (size_t)(root.ensemble - ensemble)};
            size_t e = roots;
            while (e < *ensembles &&
                   (ensemble[e].tau != wanted.tau || ensemble[e].root != wanted.root ||
                    ensemble[e].parent_tau != wanted.parent_tau))
                e++;
            if (e == *ensembles) {
                ensemble = xrealloc(ensemble, ++*ensembles, sizeof *ensemble);
                ensemble[e] = wanted;
            }
            *ensemble_add(&ensemble[e]) =
                difference(c, parent.chain, root.chain, own->columns, cycle);
            ensemble_compact(&ensemble[e]);
            if (ensemble[e].chains == 0)
                ensemble_free(&ensemble[--*ensembles]);
        }
    for (size_t e = 0; e < count; e++)
        ensemble_free(&twins[e]);
    free(twins);
    return ensemble;
}

static size_t root_of(const Ensemble *ensemble, size_t e, size_t c)
{
    const Ensemble *roots = &ensemble[ensemble[e].root];
    const Relative twin = {&ensemble[e], &ensemble[e].chain[c]};
    return (size_t)(finest(twin, roots, 1, (Relative){0}).chain - roots->chain);
}

int64_t twins_least_cut(const Ensemble *ensemble, size_t e, const Cut *of_root, size_t a,
                        bool *spared)
{
    int64_t most = 0;
    for (size_t c = 0; c < ensemble[e].chains; c++) {
        const size_t r = root_of(ensemble, e, c);
        const ReplicaChain *chain = &ensemble[e].chain[c],
                           *root = &ensemble[ensemble[e].root].chain[r];
        int64_t steps =
            (root->origin + of_root[r * ensemble->columns + a].steps) * (chain->twin / root->twin) -
            chain->origin;
        const int64_t half = (chain->step[chain->rows - 1] - chain->origin) / 2;
        if (spared && chain->origin > 0 && steps > half) {
            steps = half;
            *spared = true;
        }
        most = steps > most ? steps : most;
    }
    return most;
}

double twin_settling(const Header *header, int n)
{
    int extent[4] = {1, 1, 1, 1};
    double nc = 3;
    header_extents(header, "lattice", extent);
    header_real(header, "nc", &nc);
    return nc / 3 *
           (2 + log((double)extent[0] * extent[1] * extent[2] * extent[3]) / 2 +
            1.6 * n * clock_delay(header));
}

/* Gives the columns from `first` on of a copy of the root what the cuts leave of a chain. */
static void lay_beside(ReplicaChain *joined, size_t first, const ReplicaChain *chain,
                       const Cut *cut, size_t columns)
{
    const int64_t ratio = chain->twin / joined->twin;
    for (size_t a = 0; a < columns; a++) {
        double *value = joined->value[first + a] = xcalloc(joined->rows, sizeof *value);
        for (size_t i = 0, k = cut[a].first; i < joined->rows; i++)
            value[i] =
                chain->value[a] && k < chain->rows && chain->step[k] == joined->step[i] * ratio
                    ? chain->value[a][k++]
                    : NAN;
    }
}

void twins_covariance(const Ensemble *ensemble, size_t ensembles, size_t root, Cut *const *cuts,
                      double window, double *matrix)
{
    const size_t n = ensemble->columns, size = ensembles * n;
    Ensemble joined = {ensemble[root].tau, .columns = size};
    for (size_t c = 0; c < ensemble[root].chains; c++) {
        const ReplicaChain *chain = &ensemble[root].chain[c];
        *ensemble_add(&joined) = (ReplicaChain){.twin = chain->twin,
                                                .rows = chain->rows,
                                                .step = xcalloc(chain->rows, sizeof(int64_t)),
                                                .value = xcalloc(size, sizeof(double *))};
        for (size_t i = 0; i < chain->rows; i++)
            joined.chain[c].step[i] = chain->step[i];
        lay_beside(&joined.chain[c], root * n, chain, cuts[root] + c * n, n);
    }
    for (size_t e = 0; e < ensembles; e++)
        for (size_t c = 0;
             c < ensemble[e].chains && ensemble[e].parent_tau > 0 && ensemble[e].root == root; c++)
            lay_beside(&joined.chain[root_of(ensemble, e, c)], e * n, &ensemble[e].chain[c],
                       cuts[e] + c * n, n);
    Cut *none = xcalloc(joined.chains * size, sizeof *none);
    double *correlation = xcalloc(size * size + size, sizeof *correlation),
           *error = correlation + size * size;
    Cells cells;
    cells_fill(&cells, &joined, none, (Pooling){0});
    crosscorr_triangular(&cells, (size_t)(window / joined.tau / (double)cells.width / 2),
                         correlation, error);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            if (i / n != j / n && error[i] > 0 && error[j] > 0)
                matrix[i * size + j] += correlation[i * size + j] * error[i] * error[j];
    cells_free(&cells);
    free(correlation);
    free(none);
    ensemble_free(&joined);
}
