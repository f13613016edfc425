#include "history/members.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "table/table.h"
#include "theory/observable.h"

bool prefix_is_joint(const char *prefix)
{
    return strcmp(prefix, "all") == 0 || strchr(prefix, ',');
}

static size_t before_number(const char *column)
{
    size_t length = strlen(column);
    while (length > 0 && isdigit((unsigned char)column[length - 1]))
        length--;
    return length;
}

static size_t before_underscore(const char *prefix, size_t length)
{
    return length > 1 && prefix[length - 1] == '_' ? length - 1 : length;
}

/* The place in the list of the member that a prefix of this length names, or -1. */
static int place_in(const char *list, const char *prefix, size_t length)
{
    length = before_underscore(prefix, length);
    for (int place = 0; list; place++) {
        const size_t item = strcspn(list, ",");
        if (before_underscore(list, item) == length && strncmp(list, prefix, length) == 0)
            return place;
        list = list[item] ? list + item + 1 : NULL;
    }
    return -1;
}

/* A member's name must serve in a formula. */
static int order_of_member(const char *name, const void *list)
{
    const size_t length = before_number(name);
    if (!islower((unsigned char)*name) || name[strspn(name, MEMBER_LETTERS)] ||
        (strchr(list, ',') && place_in(list, name, length) < 0))
        return -1;
    return column_number(name + length, "");
}

ColumnRule columns_of_members(const char *prefix)
{
    return (ColumnRule){order_of_member, prefix, strchr(prefix, ',') ? prefix : "a0 a1 ... b0 ...",
                        false};
}

void members_assign(Histories *histories, const char *prefix)
{
    const char *origin = histories->header.origin;
    if (histories->columns > MAX_COEFFICIENTS)
        cli_fail("%s: a joint series has at most %d rows, not %zu; list fewer names in --prefix",
                 origin, MAX_COEFFICIENTS, histories->columns);
    int *member = histories->member = xcalloc(histories->columns, sizeof *member);
    char *list = NULL;
    for (size_t a = 0; a < histories->columns; a++) {
        const char *name = histories->name[a];
        const size_t length = before_number(name);
        if (place_in(list, name, length) < 0) {
            char *longer = xprintf("%s%s%.*s", list ? list : "", list ? "," : "",
                                   (int)before_underscore(name, length), name);
            free(list);
            list = longer;
        }
        member[a] = place_in(list, name, length);
        for (size_t b = 0; b < a; b++)
            if (member[b] == member[a] && histories->order[b] == histories->order[a])
                cli_fail("%s: the columns %s and %s are one order of one observable; rename one",
                         origin, histories->name[b], name);
    }
    for (const char *item = strchr(prefix, ',') ? prefix : NULL; item;) {
        const size_t length = strcspn(item, ",");
        if (place_in(list, item, length) < 0)
            cli_fail("%s: there are no columns named like '%.*s'; correct --prefix", origin,
                     (int)length, item);
        item = item[length] ? item + length + 1 : NULL;
    }
    header_set(&histories->header, "members", "%s", list);
    free(list);
}

typedef struct {
    size_t begin, end;
} Span;

static Span span_of(const ReplicaChain *chain, size_t a)
{
    Span span = {0, chain->value[a] ? chain->rows : 0};
    while (span.begin < span.end && isnan(chain->value[a][span.begin]))
        span.begin++;
    while (span.begin < span.end && isnan(chain->value[a][span.end - 1]))
        span.end--;
    return span;
}

void cuts_align(Cut *cuts, const Ensemble *ensemble)
{
    const size_t columns = ensemble->columns;
    Span *span = xcalloc(columns, sizeof *span);
    for (size_t c = 0; c < ensemble->chains; c++) {
        Cut *cut = cuts + c * columns;
        for (size_t a = 0; a < columns; a++)
            span[a] = span_of(&ensemble->chain[c], a);
        for (size_t a = 0; a < columns; a++)
            for (size_t b = 0; b < columns; b++)
                if (span[b].begin == span[a].begin && span[b].end == span[a].end &&
                    cut[b].first > cut[a].first) {
                    cut[a].first = cut[b].first;
                    cut[a].steps = cut[b].steps;
                }
    }
    free(span);
}
