#include "coefficients/derived.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "coefficients/formula.h"
#include "oneloop/loops.h"

enum { MOST_LABELS = 4, NAME_SIZE = 32 };
static const double most_momenta = 1e11; /* about an hour */

/* Formulas as they are collected, each with its labels. */
typedef struct {
    char *text;
    size_t count;
    double (*label)[MOST_LABELS];
} Formulas;

/* Takes over the text. */
static void add_formula(Formulas *formulas, char *text, const double label[MOST_LABELS])
{
    char *longer =
        xprintf("%s%s%s", formulas->count ? formulas->text : "", formulas->count ? "," : "", text);
    free(formulas->text);
    free(text);
    formulas->text = longer;
    formulas->label = xgrow(formulas->label, formulas->count, sizeof *formulas->label);
    memcpy(formulas->label[formulas->count++], label, sizeof *formulas->label);
}

static Coefficients evaluate(const Coefficients *source, Formulas formulas, const char *observable,
                             const char *const label[MOST_LABELS])
{
    Coefficients result = series_formula(source, formulas.text);
    header_set(&result.header, "observable", "%s", observable);
    for (size_t k = 0; k < MOST_LABELS && label[k]; k++) {
        double *column = coefficients_add_leading(&result, label[k]);
        for (size_t i = 0; i < result.count; i++)
            column[i] = formulas.label[result.member[i]][k];
    }
    free(formulas.text);
    free(formulas.label);
    return result;
}

/* What stands for 1 - W(r,t) in a formula. False if that loop was not measured. */
static bool name_loop(char name[NAME_SIZE], const Coefficients *loops, int r, int t)
{
    snprintf(name, NAME_SIZE, "w%dx%d", r, t);
    if (series_member(loops, name) < 0)
        snprintf(name, NAME_SIZE, "w%dx%d", t, r);
    if (r == 0 || t == 0)
        snprintf(name, NAME_SIZE, "0");
    return r == 0 || t == 0 || series_member(loops, name) >= 0;
}

static void add_loop_ratio(Formulas *formulas, const Coefficients *loops, int r, int t, bool creutz)
{
    char w[4][NAME_SIZE];
    const double label[MOST_LABELS] = {r, t};
    if (!name_loop(w[0], loops, r, t) || !name_loop(w[1], loops, r, t - 1))
        return;
    if (!creutz && t > 1)
        add_formula(formulas, xprintf("v%dx%d=-log((1-%s)/(1-%s))", r, t, w[0], w[1]), label);
    if (creutz && r <= t && name_loop(w[2], loops, r - 1, t - 1) &&
        name_loop(w[3], loops, r - 1, t))
        add_formula(
            formulas,
            xprintf("chi%dx%d=-log((1-%s)/(1-%s)*(1-%s)/(1-%s))", r, t, w[0], w[1], w[2], w[3]),
            label);
}

/* The sides that occur among the loops. */
static void find_sides(const Coefficients *loops, bool occurs[MAX_EXTENT + 1])
{
    char *copy = xstrdup(loops->member ? header_get(&loops->header, "members") : ""), *rest = NULL;
    for (char *name = strtok_r(copy, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest)) {
        int side[2];
        if (!parse_sides(name + 1, side))
            occurs[side[0]] = occurs[side[1]] = true;
    }
    free(copy);
}

static Coefficients loop_ratios(const Coefficients *loops, bool creutz)
{
    bool occurs[MAX_EXTENT + 1] = {false};
    find_sides(loops, occurs);
    Formulas formulas = {0};
    for (int r = 1; r <= MAX_EXTENT; r++)
        for (int t = 1; t <= MAX_EXTENT && occurs[r]; t++)
            if (occurs[t])
                add_loop_ratio(&formulas, loops, r, t, creutz);
    if (formulas.count == 0)
        cli_fail(
            "%s: this needs a joint series of neighbouring Wilson loops at one flow time; measure "
            "with --loop ..2x2 or more, and average with --prefix all",
            loops->header.origin);
    return evaluate(loops, formulas, creutz ? "creutz" : "potential",
                    (const char *[MOST_LABELS]){"r", "t"});
}

Coefficients series_creutz(const Coefficients *loops)
{
    return loop_ratios(loops, true);
}

Coefficients series_potential(const Coefficients *loops)
{
    return loop_ratios(loops, false);
}

static TwistedBox box_of(const Header *header, size_t sums)
{
    TwistedBox box = {.twist = header_twist(header)};
    int64_t nc = 0;
    if (!header_extents(header, "lattice", box.extent) || !header_get(header, "twist") ||
        !header_integer(header, "nc", &nc) || nc < 2 || nc > MOST_COLOURS)
        cli_fail("%s: the normalisation needs the keys lattice, twist and nc, which is at most %d",
                 header->origin, MOST_COLOURS);
    box.nc = (int)nc;
    box.action = header_gauge_action(header);
    if (twist_refusal(box.twist, box.nc))
        cli_fail("%s: %s", header->origin, twist_refusal(box.twist, box.nc));
    if (box_volume(&box) * (double)(nc * nc) * (double)sums > most_momenta)
        cli_fail("%s: on this lattice the normalisation would take hours", header->origin);
    return box;
}

Coefficients series_flow_coupling(const Coefficients *energies)
{
    const Header *header = &energies->header;
    RealList time = {0};
    const char *times = header_get(header, "flow-time"),
               *observable = header_get(header, "observable");
    if (!observable || !strstr(observable, "energy") || strchr(observable, '(') || !times ||
        parse_real_list(times, &time))
        cli_fail("%s: the flow coupling needs the observable energy, and the key flow-time",
                 header->origin);
    const TwistedBox box = box_of(header, 2 * time.count);
    Formulas formulas = {0};
    for (size_t j = 0; j < time.count; j++)
        for (int clover = 0; clover < 2; clover++) {
            const double t = time.item[j];
            char name[NAME_SIZE];
            snprintf(name, sizeof name, "%c%zu", "pc"[clover], j);
            if (t <= 0 || series_member(energies, name) < 0)
                continue;
            const double lowest =
                oneloop_energy(&box, (LangevinStep){0}, t, clover) * 2 * M_PI / box.nc;
            add_formula(&formulas, xprintf("%s=%s/%.17g", name, name, lowest),
                        (double[]){t, sqrt(8 * t) / box.extent[0], clover, t * t * lowest});
        }
    if (formulas.count == 0)
        cli_fail("%s: this needs a joint series of energies at a flow time above 0; average with "
                 "--prefix all",
                 header->origin);
    return evaluate(energies, formulas, "flow-coupling",
                    (const char *[]){"flow_time", "c", "clover", "tree"});
}
