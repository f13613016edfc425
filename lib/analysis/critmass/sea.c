#include "critmass/sea.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "theory/observable.h"

enum { DELAY = 2 };

static void require_observable(const Header *header, const char *name, const char *source)
{
    if (!key_is(header, "observable", name) || observable_coupling(header) != COUPLING_BETA)
        cli_fail("%s: the observable is not %s, in powers of 1/beta; give what %s makes",
                 header->origin, name, source);
}

static RealList sea_mass(const Header *header)
{
    require_observable(header, "critical-mass", "nspt-measure --observable critical-mass");
    const char *text = header_get(header, "mass");
    RealList mass = {0};
    if (!key_is(header, "fermions", "wilson") || !text || parse_real_list(text, &mass) ||
        mass.item[0] != 0)
        cli_fail("%s: the header needs a Wilson sea with 'mass = 0,m1,...'; without a sea, or once "
                 "its mass is settled, there is nothing to correct",
                 header->origin);
    if (header_get(header, "sea-csw") || header_get(header, "sea-representation"))
        cli_fail("%s: the measured fermion is not that of the sea, so its critical mass says "
                 "nothing of the sea's",
                 header->origin);
    return mass;
}

/* The order in which the twins' masses differ, and by how much. */
static size_t shifted_order(const Table twin[2], double *shift)
{
    const RealList a = sea_mass(&twin[0].header), b = sea_mass(&twin[1].header);
    size_t order = 0, count = 0;
    for (size_t k = 1; k < a.count || k < b.count; k++) {
        count += a.item[k] != b.item[k];
        order = a.item[k] != b.item[k] ? k : order;
    }
    if (count != 1)
        cli_fail("%s and %s differ in %zu coefficients of the mass; twins differ in one",
                 twin[0].header.origin, twin[1].header.origin, count);
    Header other = header_copy(&twin[1].header);
    header_set(&other, "mass", "%s", header_get(&twin[0].header, "mass"));
    keys_require_same(&twin[0].header, &other, KEYS_CHAIN);
    header_free(&other);
    *shift = b.item[order] - a.item[order];
    return order;
}

static const double *order_column(const Table *table, size_t n)
{
    char *name = xprintf("p%zu", n);
    const double *column = table_optional(table, name);
    free(name);
    return column;
}

static void sea_response_write(Operands twins, const Destination *destination)
{
    TableList tables = tables_read(twins.item, twins.count, "history");
    if (tables.count != 2)
        cli_fail("a response takes two histories, each in one piece, and there are %zu",
                 tables.count);
    const Table *twin = tables.table;
    double shift = 0;
    const size_t k = shifted_order(twin, &shift);
    const double *step = table_column(twin, "step"), *column[2][MAX_ORDER];
    size_t count = 0;
    while (count < MAX_ORDER && (column[0][count] = order_column(&twin[0], k + DELAY + count)) &&
           (column[1][count] = order_column(&twin[1], k + DELAY + count)))
        count++;
    if (count == 0)
        cli_fail("%s: the mass of order %zu acts from p%zu on, which is missing; raise --order",
                 twin->header.origin, k, k + DELAY);
    const size_t rows = twin[0].rows < twin[1].rows ? twin[0].rows : twin[1].rows;
    for (size_t i = 0; i < rows; i++)
        if (table_column(&twin[1], "step")[i] != step[i])
            table_fail(&twin[1], i, "the twin has step %.0f here; measure both alike", step[i]);

    Header header = header_copy(&twin->header);
    header_set(&header, "observable", "sea-response");
    header_set(&header, "first-power", "0");
    TableWriter *writer = writer_open(destination, &header);
    writer_columns(writer, "step");
    for (size_t j = 0; j < count; j++)
        writer_columns(writer, "p%zu", DELAY + j);
    for (size_t i = 0; i < rows; i++) {
        writer_integer(writer, (int64_t)step[i]);
        for (size_t j = 0; j < count; j++)
            writer_real(writer, (column[1][j][i] - column[0][j][i]) / shift);
    }
    writer_close(writer);
    header_free(&header);
    tables_free(&tables);
}

/* The response may come from any lattice, time step and mass, since it only makes a correction. */
static Coefficients read_response(const char *path, const Coefficients *measured)
{
    Coefficients response = coefficients_read(path);
    require_observable(&response.header, "sea-response", "nspt-seamass | nspt-average");
    coefficients_require_orders(&response, DELAY);
    covariance_check(&response);
    header_remove(&response.header, "mass");
    keys_require_same(&measured->header, &response.header, KEY_THEORY);
    if (response.count + DELAY < measured->count)
        cli_fail("%s: the response ends at order %zu, and order %zu is needed; run the twins to "
                 "order %zu, with a shift in m1",
                 response.header.origin, response.count + DELAY - 1, measured->count - 1,
                 measured->count);
    return response;
}

/* Row i is the order i + 1 of the mass, and i + DELAY of the response. */
static void solve(Coefficients *m, const Coefficients *v, const Coefficients *r, const RealList *s,
                  long double *by_v, long double *by_r)
{
    for (size_t i = 0; i < v->count; i++) {
        m->n[i] = v->n[i];
        m->value[i] = v->value[i];
        by_v[i * v->count + i] = 1;
        for (size_t k = 0; k + DELAY <= i && v->error[i] > 0; k++) {
            const double weight = r->value[i - k - DELAY];
            const double miss = m->value[k] - (k + 1 < s->count ? s->item[k + 1] : 0);
            m->value[i] += weight * miss;
            by_r[i * r->count + i - k - DELAY] += miss;
            for (size_t j = 0; j < v->count; j++)
                by_v[i * v->count + j] += weight * by_v[k * v->count + j];
            for (size_t j = 0; j < r->count; j++)
                by_r[i * r->count + j] += weight * by_r[k * r->count + j];
        }
    }
}

static void add_noise_of_response(Coefficients *m, const Coefficients *r, const long double *by_r)
{
    Coefficients part = series_like(r, m->count, false);
    series_propagate(&part, r, by_r);
    long double *sum = xcalloc(m->count * m->count, sizeof *sum);
    for (size_t i = 0; i < m->count * m->count; i++)
        sum[i] = covariance_of(m, i / m->count, i % m->count) +
                 covariance_of(&part, i / m->count, i % m->count);
    covariance_store(m, sum);
    free(sum);
    coefficients_free(&part);
}

/* The response is of another ensemble, and may be off by a third. */
static void note_corrections(Coefficients *m, const Coefficients *v)
{
    double *sea = coefficients_add_trailing(m, "sea");
    bool warned = false;
    for (size_t i = 0; i < m->count; i++) {
        sea[i] = m->value[i] - v->value[i];
        if (warned || fabs(sea[i]) <= 3 * m->error[i])
            continue;
        cli_warn(TAG("sea-mistuned"),
                 "the mass of the sea was so far off that its correction is over three errors, "
                 "first at order %d; simulate again with this result as --mass",
                 m->n[i]);
        warned = true;
    }
}

static void keep_column(Coefficients *m, const Coefficients *v, const char *name)
{
    const double *column = coefficients_diagnostic(v, name);
    if (column)
        memcpy(coefficients_add_leading(m, name), column, m->count * sizeof *column);
}

static Coefficients sea_settle(const char *measured_path, const char *response_path)
{
    Coefficients v = coefficients_read(measured_path);
    const RealList s = sea_mass(&v.header);
    coefficients_require_orders(&v, 1);
    covariance_check(&v);
    Coefficients r = read_response(response_path, &v), m = series_like(&v, v.count, false);
    header_remove(&m.header, "mass");
    keep_column(&m, &v, "chi2dof");
    keep_column(&m, &v, "dof");
    long double *by_v = xcalloc(v.count * (v.count + r.count), sizeof *by_v);
    long double *by_r = by_v + v.count * v.count;
    solve(&m, &v, &r, &s, by_v, by_r);
    series_propagate(&m, &v, by_v);
    add_noise_of_response(&m, &r, by_r);
    note_corrections(&m, &v);
    free(by_v);
    coefficients_free(&r);
    coefficients_free(&v);
    return m;
}

void sea_write(Operands files, const char *response, const Destination *destination)
{
    if (!response) {
        sea_response_write(files, destination);
        return;
    }
    if (files.count > 1)
        cli_usage_error("a response corrects one series; give it, or pipe it in");
    Coefficients masses = sea_settle(files.count > 0 ? files.item[0] : "-", response);
    coefficients_write(&masses, destination);
    coefficients_free(&masses);
}
