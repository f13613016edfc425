#include "volume/volumes.h"

#include <stdlib.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "theory/observable.h"

static void read_extents(const Header *header, int extent[4])
{
    if (!header_extents(header, "lattice", extent))
        cli_fail("%s: the volume is not known; add '# lattice = ...'", header->origin);
}

static int first_order(const Header *header)
{
    return observable_dimension(header) == DIMENSION_CRITICAL_MASS &&
           observable_first_power(header) == 0 && observable_coupling(header) == COUPLING_BETA;
}

static Volume read_volume(const Table *table)
{
    int extent[4];
    read_extents(&table->header, extent);
    Volume volume = {extent[0], coefficients_of_input(table, false)};
    if (first_order(&table->header) == 0)
        observable_require_standard(&volume.series.header);
    coefficients_require_orders(&volume.series, first_order(&table->header));
    covariance_check(&volume.series);
    return volume;
}

static void require_comparable(const Header *a, const Header *b)
{
    int first[4], second[4];
    read_extents(a, first);
    read_extents(b, second);
    for (int mu = 1; mu < 4; mu++)
        if (first[mu] * second[0] != second[mu] * first[0])
            cli_fail("%s and %s have lattices of different shapes, on which the f_n depend; keep "
                     "one shape",
                     a->origin, b->origin);
    if (first[0] == second[0])
        cli_fail("%s and %s have the same lattice; join their histories into one series", a->origin,
                 b->origin);
    if (header_twist(a) != header_twist(b))
        cli_fail("%s has twist = %s, but %s has %s; only the volume may differ", a->origin,
                 header_get(a, "twist") ? header_get(a, "twist") : "xy", b->origin,
                 header_get(b, "twist") ? header_get(b, "twist") : "xy");
    keys_require_same(a, b, keys_of_results(a, b) & ~(unsigned)KEY_BOX);
}

static int by_falling_size(const void *a, const void *b)
{
    return ((const Volume *)b)->size - ((const Volume *)a)->size;
}

Volumes volumes_read(char *const *paths, size_t count, Theory theory)
{
    TableList tables = tables_read(paths, count, "series");
    size_t points = 0;
    for (size_t v = 0; v < tables.count; v++)
        points += tables.table[v].rows;
    if (points > MOST_VOLUME_POINTS)
        cli_fail("the series have %zu rows, and the fit takes %d; give fewer volumes or orders",
                 points, MOST_VOLUME_POINTS);

    Volumes all = {tables.count,
                   xcalloc(tables.count, sizeof(Volume)),
                   first_order(&tables.table->header),
                   theory,
                   {.version = 0}};
    for (size_t v = 0; v < all.count; v++) {
        all.volume[v] = read_volume(&tables.table[v]);
        for (size_t w = 0; w < v; w++)
            require_comparable(&tables.table[w].header, &tables.table[v].header);
        theory_learn(&all.theory, &tables.table[v].header);
    }
    qsort(all.volume, all.count, sizeof *all.volume, by_falling_size);
    all.header = header_copy(&all.volume[0].series.header);
    for (size_t v = 1; v < all.count; v++)
        keys_combine(&all.header, &all.volume[v].series.header);
    theory_record(all.theory, all.volume[0].series.header.origin, &all.header);
    tables_free(&tables);
    return all;
}

void volumes_free(Volumes *volumes)
{
    for (size_t v = 0; v < volumes->count; v++)
        coefficients_free(&volumes->volume[v].series);
    free(volumes->volume);
    header_free(&volumes->header);
}
