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
    return (observable_dimension(header) == DIMENSION_CRITICAL_MASS ||
            key_is(header, "observable", "bilinears")) &&
           observable_first_power(header) == 0 && observable_coupling(header) == COUPLING_BETA;
}

static Volume read_volume(const Table *table)
{
    Volume volume = {0};
    read_extents(&table->header, volume.extent);
    volume.size = volume.extent[0];
    volume.series = coefficients_of_input(table, true);
    if (first_order(&table->header) == 0)
        observable_require_standard(&volume.series.header);
    if (!volume.series.member)
        coefficients_require_orders(&volume.series, first_order(&table->header));
    covariance_check(&volume.series);
    return volume;
}

/* A sea has modes of no energy, so that the effect of a finite Lt does not fall exponentially. */
static bool has_free_time(const Volumes *all, const Volume *volume)
{
    return all->one_loop && all->theory.nf == 0 && volume->extent[3] >= volume->size &&
           observable_dimension(&volume->series.header) == DIMENSION_SELF_ENERGY;
}

static void require_comparable(const Volumes *all, const Volume *one, const Volume *other)
{
    const Header *a = &one->series.header, *b = &other->series.header;
    const int *first = one->extent, *second = other->extent;
    for (int mu = 1; mu < (has_free_time(all, one) && has_free_time(all, other) ? 3 : 4); mu++)
        if (first[mu] * second[0] != second[mu] * first[0])
            cli_fail("%s and %s have lattices of different shapes, on which the f_n depend; keep "
                     "one shape",
                     a->origin, b->origin);
    if (first[0] == second[0] && first[3] == second[3])
        cli_fail("%s and %s have the same lattice; join their histories into one series", a->origin,
                 b->origin);
    if (header_twist(a) != header_twist(b))
        cli_fail("%s has twist = %s, but %s has %s; only the volume may differ", a->origin,
                 header_get(a, "twist") ? header_get(a, "twist") : "xy", b->origin,
                 header_get(b, "twist") ? header_get(b, "twist") : "xy");
    keys_require_same(a, b, keys_of_results(a, b) & ~(unsigned)KEY_BOX);
    if (!one->series.member != !other->series.member ||
        !header_get(a, "members") != !header_get(b, "members"))
        cli_fail("of %s and %s, only one is a joint series; give the same members", a->origin,
                 b->origin);
}

static int by_falling_size(const void *a, const void *b)
{
    const Volume *x = a, *y = b;
    return x->size != y->size ? y->size - x->size : y->extent[3] - x->extent[3];
}

Volumes volumes_read(char *const *paths, size_t count, Theory theory, bool one_loop)
{
    TableList tables = tables_read(paths, count, "series");
    size_t points = 0;
    for (size_t v = 0; v < tables.count; v++)
        points += tables.table[v].rows;
    if (points > MOST_VOLUME_POINTS)
        cli_fail("the series have %zu rows, and the fit takes %d; give fewer volumes or orders",
                 points, MOST_VOLUME_POINTS);

    Volumes all = {.count = tables.count,
                   .volume = xcalloc(tables.count, sizeof(Volume)),
                   .first = first_order(&tables.table->header),
                   .theory = theory,
                   .one_loop = one_loop};
    for (size_t v = 0; v < all.count; v++) {
        all.volume[v] = read_volume(&tables.table[v]);
        for (size_t w = 0; w < v; w++)
            require_comparable(&all, &all.volume[w], &all.volume[v]);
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
