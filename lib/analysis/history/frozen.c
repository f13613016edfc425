#include "history/frozen.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>

#include "cli/message.h"

enum { SHORTEST_FREEZE = 10 };

/* The end of the run of equal values that starts at row i. */
static size_t run_end(const ReplicaChain *chain, size_t a, size_t i)
{
    size_t end = i + 1;
    while (end < chain->rows && chain->value[a][end] == chain->value[a][i])
        end++;
    return end;
}

typedef struct {
    double rows, runs, ties; /* a tie is a run of more than one row */
    bool moves;
} Runs;

static Runs count_runs(const Ensemble *ensemble, size_t a)
{
    Runs found = {0};
    double previous = NAN;
    for (const ReplicaChain *chain = ensemble->chain; chain < ensemble->chain + ensemble->chains;
         chain++)
        for (size_t i = 0, end = 0; chain->value[a] && i < chain->rows; i = end) {
            end = run_end(chain, a, i);
            if (isnan(chain->value[a][i]))
                continue;
            found.moves = found.moves || (found.runs > 0 && chain->value[a][i] != previous);
            previous = chain->value[a][i];
            found.rows += (double)(end - i);
            found.runs++;
            found.ties += end - i > 1;
        }
    return found;
}

/* Values with few digits tie by chance, and a slow process then does so for long. */
static bool is_frozen(double length, const Runs *all)
{
    if (length < SHORTEST_FREEZE)
        return false;
    const double usual = (all->rows - length) / (all->runs - 1);
    return 20 * all->ties < all->runs || (length > 20 * usual && 4 * length > all->rows);
}

void drop_frozen(Ensemble *ensemble, char *const *name)
{
    bool moves = false, warned = false;
    for (size_t a = 0; a < ensemble->columns; a++) {
        const Runs all = count_runs(ensemble, a);
        moves = moves || all.moves;
        bool found = false;
        for (size_t c = 0; c < ensemble->chains && all.moves && all.ties > 0; c++) {
            const ReplicaChain *chain = &ensemble->chain[c];
            size_t first = 0, dropped = 0;
            for (size_t i = 0, end = 0; chain->value[a] && i < chain->rows; i = end) {
                end = run_end(chain, a, i);
                if (!is_frozen((double)(end - i), &all))
                    continue;
                first = dropped > 0 ? first : i;
                for (size_t k = i + 1; k < end; k++, dropped++)
                    chain->value[a][k] = NAN;
            }
            found = found || dropped > 0;
            if (dropped > 0 && !warned)
                cli_warn(TAG("frozen"),
                         "%s: the chain freezes at step %" PRId64 ": %zu rows only repeat a value "
                         "of %s, and such repeats are left out of every column; find out why the "
                         "run stopped moving",
                         chain->name, chain->step[first], dropped, name[a]);
        }
        warned = warned || found;
    }
    if (!moves && ensemble->chain[0].rows >= SHORTEST_FREEZE)
        cli_warn(TAG("frozen"),
                 "%s: no value changes from step %" PRId64 " on, so the errors are 0; check that "
                 "the run is not frozen",
                 ensemble->chain[0].name, ensemble->chain[0].step[0]);
}
