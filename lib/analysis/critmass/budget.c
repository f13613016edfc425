#include "critmass/budget.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

enum { FEWEST_SUBSET_ROWS = 8 };

/* The first time step at which the subset leaves fewer rows, or NULL. */
static const TimeStep *short_of_rows(const Propagators *data, Subset subset, size_t rows)
{
    for (size_t e = 0; e < data->steps; e++)
        if (subset_rows(&data->step[e], subset) < rows)
            return &data->step[e];
    return NULL;
}

typedef struct {
    double low, high;
} Spread;

static void add_subset(const CritmassPlan *plan, const Determination *d, CriticalMass *result,
                       Spread *range)
{
    for (size_t n = 1; n <= plan->orders; n++) {
        const double shift = d->value.mass[n] - result->whole.value.mass[n];
        range[n] = (Spread){fmin(range[n].low, shift), fmax(range[n].high, shift)};
        result->budget[n].spread = (range[n].high - range[n].low) / 2;
        result->budget[n].largest = fmax(result->budget[n].largest, d->error.mass[n]);
    }
    result->subsets++;
}

static void add_residues(const CritmassPlan *plan, CriticalMass *result)
{
    const Curves *value = &result->whole.value;
    double relative = 0;
    for (size_t n = 1; n <= plan->orders; n++) {
        Budget *budget = &result->budget[n];
        budget->residue = relative * fabs(value->mass[n]);
        budget->error = hypot(hypot(budget->largest, budget->spread), budget->residue);
        if (n <= plan->tuned)
            relative =
                hypot(relative, value->gamma[n * (plan->thetas + 1)] / plan->data->mass.item[n]);
    }
}

CriticalMass critical_mass_new(const CritmassPlan *plan, const RealList *drop,
                               const IntegerList *thin)
{
    const Subset whole = {0, 1};
    const TimeStep *lacking = short_of_rows(plan->data, whole, 2);
    if (lacking)
        cli_fail("%s: fewer than two rows have every order after the cut; run longer",
                 lacking->replica[0].name);
    CriticalMass result = {determine(plan, whole, true),
                           xcalloc(plan->terms, sizeof *result.budget), 0};
    Spread *range = xcalloc(plan->terms, sizeof *range);
    add_subset(plan, &result.whole, &result, range);

    size_t left_out = 0;
    for (size_t i = 0; i < drop->count * thin->count; i++) {
        const Subset subset = {drop->item[i / thin->count], (size_t)thin->item[i % thin->count]};
        if (subset.drop == 0 && subset.thin == 1)
            continue;
        if (short_of_rows(plan->data, subset, FEWEST_SUBSET_ROWS)) {
            left_out++;
            continue;
        }
        Determination d = determine(plan, subset, false);
        add_subset(plan, &d, &result, range);
        determination_free(&d);
    }
    if (left_out > 0)
        cli_warn(TAG("small-subsets"),
                 "%zu subsets have fewer than %d rows and are left out, so the spread is too "
                 "small; run longer",
                 left_out, FEWEST_SUBSET_ROWS);
    free(range);
    add_residues(plan, &result);
    return result;
}

void critical_mass_free(CriticalMass *result)
{
    determination_free(&result->whole);
    free(result->budget);
}
