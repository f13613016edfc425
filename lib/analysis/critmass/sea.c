#include "critmass/sea.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "theory/observable.h"

enum { DELAY = 2, MASS = 0 }; /* the mass is the first of bilinear_members */

static void require_observable(const Header *header, const char *name, const char *source)
{
    if (!key_is(header, "observable", name) || observable_coupling(header) != COUPLING_BETA)
        cli_fail("%s: the observable is not %s, in powers of 1/beta; give what %s makes",
                 header->origin, name, source);
}

static RealList sea_mass(const Header *header)
{
    const bool bilinears = key_is(header, "observable", "bilinears");
    require_observable(header, bilinears ? "bilinears" : "critical-mass",
                       "nspt-measure --observable critical-mass or bilinears");
    const char *text = header_get(header, "mass");
    RealList mass = {0};
    if (!key_is(header, "fermions", "wilson") || !text || parse_real_list(text, &mass) ||
        mass.item[0] != 0)
        cli_fail("%s: the header needs a Wilson sea with 'mass = 0,m1,...'; without a sea, or once "
                 "its mass is settled, there is nothing to correct",
                 header->origin);
    if (header_get(header, "sea-csw") || header_get(header, "sea-representation") ||
        header_get(header, "sea-stout"))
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

static const double *order_column(const Table *table, const char *member, size_t n)
{
    char *name = xprintf("%s%zu", member, n);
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
    const double *step = table_column(twin, "step"), *column[BILINEAR_MEMBERS][MAX_ORDER][2];
    size_t count[BILINEAR_MEMBERS] = {0};
    for (int z = 0; z < BILINEAR_MEMBERS; z++) {
        for (size_t j = 0; j < MAX_ORDER && count[z] == j; j++) {
            for (int t = 0; t < 2; t++)
                column[z][j][t] = order_column(&twin[t], bilinear_members[z], k + DELAY + j);
            count[z] += column[z][j][0] && column[z][j][1];
        }
    }
    if (count[MASS] == 0)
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
    for (int z = 0; z < BILINEAR_MEMBERS; z++)
        for (size_t j = 0; j < count[z]; j++)
            writer_columns(writer, "%s%zu", bilinear_members[z], DELAY + j);
    for (size_t i = 0; i < rows; i++) {
        writer_integer(writer, (int64_t)step[i]);
        for (int z = 0; z < BILINEAR_MEMBERS; z++)
            for (size_t j = 0; j < count[z]; j++)
                writer_real(writer, (column[z][j][1][i] - column[z][j][0][i]) / shift);
    }
    writer_close(writer);
    header_free(&header);
    tables_free(&tables);
}

/* The response may come from any lattice, time step and mass, since it only makes a correction. */
static Coefficients read_response(const char *path, const Coefficients *measured)
{
    Coefficients response = coefficients_read_joint(path);
    require_observable(&response.header, "sea-response", "nspt-seamass | nspt-average");
    covariance_check(&response);
    header_remove(&response.header, "mass");
    keys_require_same(&measured->header, &response.header, KEY_THEORY);
    return response;
}

typedef struct {
    size_t first, count;
} Rows;

/* Those of a member, which are none if the series lacks it. Its orders must run from `lowest`. */
static Rows rows_of(const Coefficients *series, const char *name, int lowest)
{
    const int member = observable_member(&series->header, name);
    Rows rows = {0};
    for (size_t i = 0; i < series->count; i++) {
        const int own = series->member ? series->member[i] : 0;
        rows.first += own < member;
        rows.count += own == member;
    }
    coefficients_require_orders(
        &(Coefficients){series->header, rows.count, .n = series->n + rows.first}, lowest);
    return rows;
}

/* Corrects one member, and returns how many rows it has. The mass must be the first. */
static size_t solve(Coefficients *m, const Coefficients *v, const Coefficients *r, const char *name,
                    const RealList *s, long double *by_v, long double *by_r)
{
    const Rows own = rows_of(v, name, 1), mass = rows_of(v, bilinear_members[MASS], 1);
    const Rows response = rows_of(r, name, DELAY);
    if (own.count > 0 && (mass.count == 0 || mass.count + DELAY < own.count))
        cli_fail("%s: %s is corrected with the critical mass, which is missing or too short; give "
                 "the joint series of --prefix all",
                 v->header.origin, name);
    if (own.count > 0 && response.count == 0)
        cli_fail("%s: this is not the response of %s; measure the twins like the series, and "
                 "average with --prefix all",
                 r->header.origin, name);
    if (response.count + DELAY < own.count)
        cli_fail("%s: the response ends at order %zu, and order %zu is needed; run the twins to "
                 "order %zu, with a shift in m1",
                 r->header.origin, response.count + DELAY - 1, own.count - 1, own.count);
    for (size_t i = own.first; i < own.first + own.count; i++) {
        const size_t n = (size_t)(m->n[i] = v->n[i]);
        m->value[i] = v->value[i];
        by_v[i * v->count + i] = 1;
        for (size_t k = 1; k + DELAY <= n && v->error[i] > 0; k++) {
            const size_t in_m = mass.first + k - 1, in_r = response.first + n - k - DELAY;
            const double weight = r->value[in_r];
            const double miss = m->value[in_m] - (k < s->count ? s->item[k] : 0);
            m->value[i] += weight * miss;
            by_r[i * r->count + in_r] += miss;
            for (size_t j = 0; j < v->count; j++)
                by_v[i * v->count + j] += weight * by_v[in_m * v->count + j];
            for (size_t j = 0; j < r->count; j++)
                by_r[i * r->count + j] += weight * by_r[in_m * r->count + j];
        }
    }
    return own.count;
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
                 "first at order %d; simulate again with %s as --mass",
                 m->n[i], m->member ? "the member p of this result" : "this result");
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
    Coefficients v = coefficients_read_joint(measured_path);
    const RealList s = sea_mass(&v.header);
    covariance_check(&v);
    Coefficients r = read_response(response_path, &v), m = series_like(&v, v.count, v.member);
    if (v.member)
        memcpy(m.member, v.member, v.count * sizeof *m.member);
    header_remove(&m.header, "mass");
    keep_column(&m, &v, "chi2dof");
    keep_column(&m, &v, "dof");
    long double *by_v = xcalloc(v.count * (v.count + r.count), sizeof *by_v);
    long double *by_r = by_v + v.count * v.count;
    size_t solved = 0;
    for (int z = 0; z < BILINEAR_MEMBERS; z++)
        solved += solve(&m, &v, &r, bilinear_members[z], &s, by_v, by_r);
    if (solved < v.count)
        cli_fail("%s: only the members p, zv, za and zps have a response; leave out the others",
                 v.header.origin);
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
