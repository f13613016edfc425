#include "critmass/budget.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

enum { FEWEST_SUBSET_ROWS = 8 };

/* The first time step at which the subset leaves fewer rows, or NULL. */
static const struct time_step *short_of_rows(const struct propagators *data, struct subset subset,
                                             size_t rows)
{
    for (size_t e = 0; e < data->steps; e++)
        if (subset_rows(&data->step[e], subset) < rows)
            return &data->step[e];
    return NULL;
}

struct range {
    double low, high;
};

static void add_subset(const struct plan *plan, const struct determination *d,
                       struct critical_mass *result, struct range *range)
{
    for (size_t n = 1; n <= plan->orders; n++) {
        const double shift = d->value.mass[n] - result->whole.value.mass[n];
        range[n] = (struct range){fmin(range[n].low, shift), fmax(range[n].high, shift)};
        result->budget[n].spread = (range[n].high - range[n].low) / 2;
        result->budget[n].largest = fmax(result->budget[n].largest, d->error.mass[n]);
    }
    result->subsets++;
}

static void add_residues(const struct plan *plan, struct critical_mass *result)
{
    const struct curves *value = &result->whole.value;
    double relative = 0;
    for (size_t n = 1; n <= plan->orders; n++) {
        struct budget *budget = &result->budget[n];
        budget->residue = relative * fabs(value->mass[n]);
        budget->error = hypot(hypot(budget->largest, budget->spread), budget->residue);
        if (n <= plan->tuned)
            relative =
                hypot(relative, value->gamma[n * (plan->thetas + 1)] / plan->data->mass.item[n]);
    }
}

struct critical_mass critical_mass_new(const struct plan *plan, const RealList *drop,
                                       const IntegerList *thin)
{
    const struct subset whole = {0, 1};
    const struct time_step *lacking = short_of_rows(plan->data, whole, 2);
    if (lacking)
        cli_fail("%s: fewer than two rows have every order after the cut; run longer",
                 lacking->replica[0].name);
    struct critical_mass result = {determine(plan, whole, true),
                                   xcalloc(plan->terms, sizeof *result.budget), 0};
    struct range *range = xcalloc(plan->terms, sizeof *range);
    add_subset(plan, &result.whole, &result, range);

    size_t left_out = 0;
    for (size_t i = 0; i < drop->count * thin->count; i++) {
        const struct subset subset = {drop->item[i / thin->count],
                                      (size_t)thin->item[i % thin->count]};
        if (subset.drop == 0 && subset.thin == 1)
            continue;
        if (short_of_rows(plan->data, subset, FEWEST_SUBSET_ROWS)) {
            left_out++;
            continue;
        }
        struct determination d = determine(plan, subset, false);
        add_subset(plan, &d, &result, range);
        determination_free(&d);
    }
    if (left_out > 0)
        cli_warn("%zu subsets have fewer than %d rows and are left out, so the spread is too "
                 "small; run longer",
                 left_out, FEWEST_SUBSET_ROWS);
    free(range);
    add_residues(plan, &result);
    return result;
}

void critical_mass_free(struct critical_mass *result)
{
    determination_free(&result->whole);
    free(result->budget);
}
