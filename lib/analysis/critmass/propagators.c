#include "critmass/propagators.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "history/assess.h"
#include "oneloop/selfenergy.h"
#include "table/table.h"

/* Of s<j>_<k> and v<j>_<k> with an even power k of g. */
static int order_of_column(const char *name, const void *context)
{
    (void)context;
    const size_t digits = name[0] == 's' || name[0] == 'v' ? strspn(name + 1, "0123456789") : 0;
    const int power = digits > 0 ? column_number(name + 1 + digits, "_") : -1;
    return power >= 0 && power % 2 == 0 ? power / 2 : -1;
}

static bool header_list(const Header *header, const char *key, RealList *list)
{
    const char *text = header_get(header, key);
    const char *expected = text ? parse_real_list(text, list) : NULL;
    if (expected)
        cli_fail("%s: the header has '%s = %.60s'; make it %s", header->origin, key, text,
                 expected);
    return text != NULL;
}

static void read_theory(Propagators *data)
{
    const Header *header = &data->histories.header;
    if (!header_extents(header, "lattice", data->box.extent))
        cli_fail("%s: the momentum theta/Lt needs the lattice; add '# lattice = ...'",
                 header->origin);
    header_list(header, "mass", &data->mass);
    if (data->mass.item[0] != 0)
        cli_fail("%s: the tree-level mass is %g, but the critical mass is an expansion about 0; "
                 "simulate with --mass 0,m1,...",
                 header->origin, data->mass.item[0]);

    header_list(header, "csw", &data->csw);
    data->box.action = header_gauge_action(header);
    data->box.stout = header_stout(header, "stout");
    data->box.twist = header_twist(header);
    if (data->box.twist == TWIST_XYZT)
        cli_fail("%s: " VALENCE_REFUSAL, header->origin);
    const int representation = header_choice(header, "representation", REPRESENTATION_NAMES);
    data->adjoint = representation == REPRESENTATION_ADJOINT;
    int64_t nc = 2;
    if (header_get(header, "twist") && header_integer(header, "nc", &nc))
        data->box.nc = (int)nc;
    if (nc < 2 || nc > MOST_COLOURS || representation < 0)
        cli_fail("%s: the header needs nc from 2 to %d and representation " REPRESENTATION_NAMES
                 "; correct it",
                 header->origin, MOST_COLOURS);
}

/* Sets data->theta, and the number that each has in the column names. */
static void choose_thetas(Propagators *data, const RealList *chosen, size_t *number)
{
    const Header *header = &data->histories.header;
    RealList all;
    if (!header_list(header, "theta", &all))
        cli_fail("%s: the header does not list the valence twists; add '# theta = ...'",
                 header->origin);
    data->theta.count = chosen->count > 0 ? chosen->count : all.count;
    for (size_t i = 0; i < data->theta.count; i++) {
        size_t j = chosen->count > 0 ? 0 : i;
        while (chosen->count > 0 && j < all.count && fabs(all.item[j] - chosen->item[i]) > 1e-4)
            j++;
        if (j == all.count)
            cli_fail("%s: theta = %g was not measured; choose --theta among %.200s", header->origin,
                     chosen->item[i], header_get(header, "theta"));
        data->theta.item[i] = all.item[j];
        number[i] = j;
    }
}

/* The position of a column that every time step has, or -1. */
static ptrdiff_t find_column(const Histories *h, char letter, size_t number, size_t term)
{
    char *name = xprintf("%c%zu_%zu", letter, number, 2 * term);
    size_t a = 0;
    while (a < h->columns && strcmp(h->name[a], name) != 0)
        a++;
    free(name);
    bool everywhere = a < h->columns;
    for (size_t e = 0; everywhere && e < h->ensembles; e++) {
        everywhere = false;
        for (size_t c = 0; c < h->ensemble[e].chains; c++)
            everywhere = everywhere || h->ensemble[e].chain[c].value[a];
    }
    return everywhere ? (ptrdiff_t)a : -1;
}

/* Sets data->terms, and returns the positions of the columns as [term][theta][s, v]. */
static size_t *locate_columns(Propagators *data, const size_t *number)
{
    const Histories *h = &data->histories;
    const size_t width = 2 * data->theta.count, most = (size_t)h->order[h->columns - 1] + 1;
    size_t *position = xcalloc(width * (most + 2), sizeof *position);
    for (data->terms = 0; data->terms < most || data->terms < 2; data->terms++)
        for (size_t i = 0; i < width; i++) {
            const char letter = i % 2 ? 'v' : 's';
            const ptrdiff_t a = find_column(h, letter, number[i / 2], data->terms);
            if (a < 0 && data->terms < 2)
                cli_fail("%s: column %c%zu_%zu is needed at every time step; measure the "
                         "propagator on fields of order 1 or more",
                         h->header.origin, letter, number[i / 2], 2 * data->terms);
            if (a < 0) {
                cli_warn(TAG("order-left-out"),
                         "column %c%zu_%zu is missing at some time step, so the analysis stops at "
                         "order %zu",
                         letter, number[i / 2], 2 * data->terms, data->terms - 1);
                return position;
            }
            position[data->terms * width + i] = (size_t)a;
        }
    return position;
}

/* False if the row lacks a column, as those of a stage of lower order do. */
static bool copy_row(const Propagators *data, const ReplicaChain *chain, const size_t *position,
                     size_t row, double complex *out)
{
    for (size_t n = 0; n < data->terms; n++)
        for (size_t j = 0; j < data->theta.count; j++, position += 2) {
            const double *s = chain->value[position[0]], *v = chain->value[position[1]];
            if (!s || !v || isnan(s[row]) || isnan(v[row]))
                return false;
            out[j * data->terms + n] = s[row] - I * v[row];
        }
    return true;
}

static Replica keep_rows(const Propagators *data, const ReplicaChain *chain, const Cut *cut,
                         const size_t *position)
{
    const size_t width = data->theta.count * data->terms;
    size_t first = 0;
    for (size_t i = 0; i < 2 * width; i++)
        if (cut[position[i]].first > first)
            first = cut[position[i]].first;
    Replica kept = {.name = chain->name,
                    .step = xcalloc(chain->rows, sizeof *kept.step),
                    .value = xcalloc(chain->rows, width * sizeof *kept.value)};
    for (size_t row = first; row < chain->rows; row++)
        if (copy_row(data, chain, position, row, kept.value + kept.rows * width))
            kept.step[kept.rows++] = chain->step[row];
    return kept;
}

void propagators_read(Propagators *data, char *const *paths, size_t count, const RealList *chosen,
                      const char *skip)
{
    const IntegerList steps = skip_parse(skip);
    if (steps.count > 1)
        cli_usage_error("all orders share one cut here; give --skip one number, or auto");
    memset(data, 0, sizeof *data);
    Histories *h = &data->histories;
    histories_read(h, paths, count, (ColumnRule){order_of_column, .example = "s0_0 v0_0 ..."});
    read_theory(data);
    size_t number[MAX_LIST] = {0};
    choose_thetas(data, chosen, number);
    size_t *position = locate_columns(data, number);

    data->steps = h->ensembles;
    data->step = xcalloc(data->steps, sizeof *data->step);
    for (size_t e = 0; e < data->steps; e++) {
        const Ensemble *ensemble = &h->ensemble[e];
        Cut *cuts = assess_cuts(h, e, &steps);
        TimeStep *step = &data->step[e];
        *step = (TimeStep){ensemble->tau, ensemble->chains,
                           xcalloc(ensemble->chains, sizeof *step->replica)};
        for (size_t c = 0; c < ensemble->chains; c++)
            step->replica[c] =
                keep_rows(data, &ensemble->chain[c], cuts + c * h->columns, position);
        free(cuts);
    }
    free(position);
}

void propagators_free(Propagators *data)
{
    for (size_t e = 0; e < data->steps; e++) {
        for (size_t c = 0; c < data->step[e].replicas; c++) {
            free(data->step[e].replica[c].step);
            free(data->step[e].replica[c].value);
        }
        free(data->step[e].replica);
    }
    free(data->step);
    histories_free(&data->histories);
}

double propagators_ap2(const Propagators *data, size_t j)
{
    const double p = data->theta.item[j] / data->box.extent[3];
    return p * p;
}
