#include "history/join.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "history/frozen.h"
#include "history/replay.h"
#include "history/segment.h"
#include "history/twins.h"
#include "theory/keys.h"
#include "theory/powers.h"

enum { QUICK_TIME_STEPS = 256 };

static int order_after_prefix(const char *name, const void *prefix)
{
    return column_number(name, prefix);
}

ColumnRule columns_with_prefix(const char *prefix)
{
    return (ColumnRule){order_after_prefix, prefix, strcmp(prefix, "p") == 0 ? "p0 p1 ..." : prefix,
                        false};
}

static void merge_headers(Histories *h, const TableList *list)
{
    const Header *first = &list->table[0].header;
    h->header = keys_join("series", list, KEYS_BIAS);
    if (header_get(&h->header, "integrator"))
        header_set(&h->header, "integrator", "%s", integrator_of(&h->header));
    for (size_t i = 0; i < list->count; i++) {
        const Header *header = &list->table[i].header;
        if (!header_get(header, "tau") != !header_get(first, "tau"))
            cli_fail("%s: the header has no time step, though others do; add '# tau = ...'",
                     header_get(header, "tau") ? first->origin : header->origin);
    }
}

static void add_column(Histories *h, const char *name, int order)
{
    for (size_t a = 0; a < h->columns; a++)
        if (strcmp(h->name[a], name) == 0)
            return;
    size_t a = h->columns++;
    h->name = xrealloc(h->name, h->columns, sizeof *h->name);
    h->order = xrealloc(h->order, h->columns, sizeof *h->order);
    for (; a > 0 && h->order[a - 1] > order; a--) {
        h->name[a] = h->name[a - 1];
        h->order[a] = h->order[a - 1];
    }
    h->name[a] = xstrdup(name);
    h->order[a] = order;
}

_Noreturn static void refuse_names(const Table *table, ColumnRule rule)
{
    char found[256] = "", item[64]; /* each name once, with # for a last number */
    for (size_t j = 0, used = 0; j < table->columns && used + sizeof item < sizeof found; j++) {
        const char *name = table->column[j].name;
        int stem = (int)strlen(name);
        while (stem > 0 && isdigit((unsigned char)name[stem - 1]))
            stem--;
        snprintf(item, sizeof item, " %.*s%s", stem, name, name[stem] ? "#" : "");
        if (!strstr(found, item))
            used += (size_t)snprintf(found + used, sizeof found - used, "%s", item);
    }
    cli_fail("%s: there are no columns named like '%s', only%s; check the '# columns' line, or "
             "choose others with --prefix",
             table->header.origin, rule.example, found);
}

static void choose_columns(Histories *h, const Table *table, ColumnRule rule)
{
    table_column(table, "step"); /* explains a table with no names */
    bool any = false;
    for (size_t j = 0; j < table->columns; j++) {
        const char *name = table->column[j].name;
        const int order = rule.order_of(name, rule.context);
        if (order > 2 * MAX_ORDER)
            cli_fail("%s: column %s is of an order above %d; rename or remove it",
                     table->header.origin, name, 2 * MAX_ORDER);
        if (order >= 0)
            add_column(h, name, order);
        any = any || order >= 0;
    }
    if (!any)
        refuse_names(table, rule);
}

static bool same_seed(const char *a, const char *b)
{
    return a && b && header_values_agree("seed", a, b);
}

/* Whether segment i belongs to the chain that segment `leader` began. */
static bool continues(const Segment *segment, const size_t *leader_of, size_t leader, size_t i,
                      size_t columns)
{
    bool joins = !segment[i].seed && !segment[leader].seed;
    for (size_t j = leader; j < i; j++) {
        if (leader_of[j] != leader)
            continue;
        const Overlap overlap = segments_compare(&segment[j], &segment[i], columns);
        if (overlap == OVERLAP_DIFFERENT)
            return false;
        joins = joins || overlap == OVERLAP_SAME;
    }
    return joins;
}

/* The first segment of the chain that segment i belongs to. */
static size_t find_leader(const Segment *segment, const size_t *leader_of, size_t i, size_t columns)
{
    for (size_t j = 0; j < i; j++)
        if (segment[j].tau == segment[i].tau && segment[j].twin == segment[i].twin &&
            same_seed(segment[j].seed, segment[i].seed))
            return leader_of[j];
    for (size_t j = 0; j < i; j++)
        if (segment[j].tau == segment[i].tau && leader_of[j] == j &&
            continues(segment, leader_of, j, i, columns))
            return j;
    return i;
}

/* A new chain in the ensemble of this time step, which is made if need be. */
static ReplicaChain *add_chain(Histories *h, double tau)
{
    size_t e = 0;
    while (e < h->ensembles && h->ensemble[e].tau < tau)
        e++;
    if (e == h->ensembles || h->ensemble[e].tau != tau) {
        if (h->ensembles == QUICK_TIME_STEPS)
            cli_warn(TAG("slow"), "the histories have more than %d time steps, so this may be slow",
                     QUICK_TIME_STEPS);
        h->ensemble = xrealloc(h->ensemble, h->ensembles + 1, sizeof *h->ensemble);
        memmove(h->ensemble + e + 1, h->ensemble + e, (h->ensembles++ - e) * sizeof *h->ensemble);
        h->ensemble[e] = (Ensemble){.tau = tau, .columns = h->columns};
    }
    return ensemble_add(&h->ensemble[e]);
}

/* A sparse sea leaves a sawtooth in the rows, which would pass for endless correlation, or a
 * replay.
 */
static void fold_cycles(const Histories *histories)
{
    const int64_t cycle = sea_cycle(&histories->header);
    for (size_t e = 0; cycle > 1 && e < histories->ensembles; e++)
        for (size_t c = 0; c < histories->ensemble[e].chains; c++) {
            ReplicaChain *chain = &histories->ensemble[e].chain[c];
            if (chain->in_blocks)
                continue;
            const bool long_enough = chain->rows >= (size_t)cycle;
            chain_fold(chain, histories->columns, (size_t)cycle);
            if (chain->rows == 0 && (long_enough || histories->ensemble[e].chains == 1))
                cli_fail("%s: the rows do not cover the %d steps of the sea's cycle, so their mean "
                         "would be biased; keep more rows, at a stride with no factor in common "
                         "with sea-every",
                         chain->name, (int)cycle);
        }
}

void histories_read(Histories *histories, char *const *paths, size_t count, ColumnRule rule)
{
    *histories = (Histories){0};
    TableList list = tables_read(paths, count, "history");
    merge_headers(histories, &list);
    for (size_t i = 0; i < list.count; i++)
        choose_columns(histories, &list.table[i], rule);

    Segment *segment = xcalloc(list.count, sizeof *segment);
    size_t *leader_of = xcalloc(list.count, sizeof *leader_of);
    for (size_t i = 0; i < list.count; i++) {
        segment_open(&segment[i], &list.table[i], histories->columns, histories->name);
        leader_of[i] = find_leader(segment, leader_of, i, histories->columns);
    }
    /* Tables are freed chain by chain, so only one chain is ever held twice. */
    Segment **member = xcalloc(list.count, sizeof(Segment *));
    for (size_t i = 0; i < list.count; i++) {
        size_t members = 0;
        for (size_t j = i; j < list.count; j++)
            if (leader_of[j] == i)
                member[members++] = &segment[j];
        if (members > 0)
            segments_splice(add_chain(histories, segment[i].tau), member, members,
                            histories->columns, histories->name);
        for (size_t m = 0; m < members; m++)
            segment_close(member[m]);
    }
    free(member);
    free(leader_of);
    free(segment);
    tables_free(&list);

    for (size_t e = 0; e < histories->ensembles; e++)
        drop_frozen(&histories->ensemble[e], histories->name);
    size_t count_of_twins = 0;
    Ensemble *twins =
        rule.differences ? twins_detach(histories->ensemble, &histories->ensembles, &count_of_twins)
                         : NULL;
    fold_cycles(histories);
    drop_replays(histories->ensemble, histories->ensembles);
    for (size_t e = 0; e < histories->ensembles; e++)
        ensemble_compact(&histories->ensemble[e]);
    histories->roots = histories->ensembles;
    if (twins)
        histories->ensemble = twins_subtract(histories->ensemble, &histories->ensembles, twins,
                                             count_of_twins, sea_cycle(&histories->header));
}

void histories_free(Histories *histories)
{
    for (size_t e = 0; e < histories->ensembles; e++)
        ensemble_free(&histories->ensemble[e]);
    for (size_t a = 0; a < histories->columns; a++)
        free(histories->name[a]);
    free(histories->name);
    free(histories->order);
    free(histories->unit);
    free(histories->member);
    free(histories->ensemble);
    header_free(&histories->header);
}
