#include "volume/joint.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "theory/keys.h"

size_t joint_members(const Volumes *all)
{
    size_t count = all->volume->series.member ? 1 : 0;
    for (const char *c = count ? header_get(&all->header, "members") : ""; *c; c++)
        count += *c == ',';
    return count;
}

static size_t first_row(const Coefficients *series, size_t member)
{
    size_t row = 0;
    while (row < series->count && (size_t)series->member[row] < member)
        row++;
    return row;
}

void joint_name_member(Header *header, size_t member)
{
    const char *name = header_get(header, "members");
    for (; member > 0; member--)
        name = strchr(name, ',') + 1;
    char *copy = xprintf("%.*s", (int)strcspn(name, ","), name);
    header_remove(header, "members");
    header_set(header, "prefix", "%s", copy);
    free(copy);
}

static Coefficients take_member(const Coefficients *joint, size_t member, int lowest)
{
    const size_t first = first_row(joint, member), rows = first_row(joint, member + 1) - first;
    if (rows == 0)
        cli_fail("%s: member %zu has no rows; correct the key 'members'", joint->header.origin,
                 member);
    Coefficients series = series_like(joint, rows, false);
    joint_name_member(&series.header, member);
    long double *jacobian = xcalloc(rows * joint->count, sizeof *jacobian);
    for (size_t i = 0; i < rows; i++) {
        series.n[i] = joint->n[first + i];
        series.value[i] = joint->value[first + i];
        jacobian[i * joint->count + first + i] = 1;
    }
    series_propagate(&series, joint, jacobian);
    free(jacobian);
    coefficients_require_orders(&series, lowest);
    return series;
}

Volumes joint_member(const Volumes *all, size_t member)
{
    Volumes one = *all;
    one.header = header_copy(&all->header);
    joint_name_member(&one.header, member);
    snprintf(one.label, sizeof one.label, "%.32s: ", header_get(&one.header, "prefix"));
    one.volume = xcalloc(all->count, sizeof *one.volume);
    for (size_t v = 0; v < all->count; v++) {
        one.volume[v] = all->volume[v];
        one.volume[v].series = take_member(&all->volume[v].series, member, all->first);
    }
    return one;
}

/* Adds what the noise of one volume gives to the covariance of different members. */
static void correlate(const Coefficients *data, size_t volume, const VolumeFit *fit,
                      const Coefficients *joint, long double *covariance)
{
    const size_t rows = joint->count, n = data->count;
    long double *jacobian = xcalloc((rows + n) * n, sizeof *jacobian), *given = jacobian + rows * n;
    for (size_t i = 0; i < n * n; i++)
        given[i] = covariance_of(data, i / n, i % n);
    for (size_t i = 0; i < rows; i++) {
        const size_t member = (size_t)joint->member[i], first = first_row(data, member);
        const Coefficients *used = &fit[member].data->volume[volume].series;
        const long double *slope =
            volume_fit_slopes(&fit[member], i - first_row(joint, member), volume);
        /* The fit may have seen a row rescaled. */
        for (size_t m = 0; m < used->count && m < fit[member].orders; m++)
            if (slope[m] != 0)
                jacobian[i * n + first + m] =
                    slope[m] * sqrtl(covariance_of(used, m, m) / given[(first + m) * (n + 1)]);
    }
    long double *share = covariance_propagate(rows, n, jacobian, given);
    for (size_t i = 0; i < rows * rows; i++)
        covariance[i] += joint->member[i / rows] != joint->member[i % rows] ? share[i] : 0;
    free(share);
    free(jacobian);
}

/* The header tells of the weakest member, and of chi2 over all. */
static void describe(Header *header, const VolumeFit *fit, const Coefficients *result,
                     size_t members)
{
    double chi2 = 0, dof = 0;
    int64_t lowest = INT64_MAX;
    for (size_t k = 0; k < members; k++) {
        chi2 += fit[k].chi2;
        dof += fit[k].dof;
        int64_t lost = 0;
        if (header_integer(&result[k].header, "signal-lost", &lost) && lost < lowest)
            header_set(header, "signal-lost", "%d", (int)(lowest = lost));
        if (key_is(&result[k].header, "resolved", "no"))
            header_set(header, "resolved", "no");
    }
    header_set(header, "chi2dof", "%.4g", dof > 0 ? chi2 / dof : 0);
    header_set(header, "dof", "%.4g", dof);
}

Coefficients joint_result(const Volumes *all, const VolumeFit *fit, Coefficients *result)
{
    const size_t members = joint_members(all);
    size_t rows = 0;
    for (size_t k = 0; k < members; k++)
        rows += result[k].count;
    Coefficients joint = coefficients_new(rows, true);
    joint.member = xcalloc(rows, sizeof *joint.member);
    joint.header = header_copy(&result->header);
    header_remove(&joint.header, "prefix");
    header_set(&joint.header, "members", "%s", header_get(&all->header, "members"));
    describe(&joint.header, fit, result, members);
    for (size_t c = 0; c < result->diagnostics; c++)
        coefficients_add_diagnostic(&joint, result->diagnostic[c].name);
    joint.leading = result->leading;

    long double *covariance = xcalloc(rows * rows, sizeof *covariance);
    for (size_t k = 0, row = 0; k < members; k++) {
        for (size_t i = 0, first = row; i < result[k].count; i++, row++) {
            joint.member[row] = (int)k;
            joint.n[row] = result[k].n[i];
            joint.value[row] = result[k].value[i];
            for (size_t j = 0; j < result[k].count; j++)
                covariance[row * rows + first + j] = covariance_of(&result[k], i, j);
            for (Column *c = joint.diagnostic; c < joint.diagnostic + joint.diagnostics; c++) {
                const double *own = coefficients_diagnostic(&result[k], c->name);
                c->values[row] = own ? own[i] : NAN;
            }
        }
        coefficients_free(&result[k]);
    }
    for (size_t v = 0; v < fit->volumes; v++)
        correlate(&all->volume[v].series, v, fit, &joint, covariance);
    covariance_store(&joint, covariance);
    free(covariance);
    return joint;
}
