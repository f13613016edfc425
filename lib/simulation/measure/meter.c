#include "measure/meter.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "fermion/propagator.h"
#include "gauge/energy.h"
#include "gauge/flow.h"
#include "gauge/landau.h"
#include "gauge/loops.h"
#include "gauge/norm.h"
#include "langevin/describe.h"
#include "machine/launch.h"
#include "measure/flowed.h"
#include "table/writer.h"

enum { MAX_COLUMNS = MAX_THETAS * 2 * (2 * MAX_ORDER + 1) };
_Static_assert(MAX_FLOW_TIMES * 2 * MAX_ORDER <= MAX_COLUMNS, "the energy has room");

struct Meter {
    const Measurement *measurement;
    Output *output; /* these two on rank 0 alone */
    TableWriter *writer;
    Propagator *propagator;
    RealList flow_time;
    size_t columns; /* those after the step */
    char *name[MAX_COLUMNS];
    double value[MAX_COLUMNS];
};

/* Adds the columns PREFIX<first> .. PREFIX<last>. */
static void add_columns(Meter *meter, const char *prefix, int first, int last)
{
    for (int k = first; k <= last; k++)
        meter->name[meter->columns++] = xprintf("%s%d", prefix, k);
}

/* Two series for each j < count, named after the two letters: A<j>_0 .. A<j>_<last>, then B. */
static void add_column_pairs(Meter *meter, const char *letters, size_t count, int last)
{
    for (size_t i = 0; i < 2 * count; i++) {
        char *prefix = xprintf("%c%zu_", letters[i % 2], i / 2);
        add_columns(meter, prefix, 0, last);
        free(prefix);
    }
}

/* For the links and so many vectors more. */
static void require_memory(const FieldSource *source, size_t vectors)
{
    vectors += DIMENSIONS * source->lattice->blocks * source->links.ring.group;
    launch_check_memory((double)vectors * sizeof(Vec), source->record->header.origin);
}

static void begin_plaquette(Meter *meter, const FieldSource *source, Header *header)
{
    (void)header;
    require_memory(source, wilson_loop_size(source->lattice, &source->links.ring));
    add_columns(meter, "p", 0, source->record->order - 1);
}

static void measure_plaquette(Meter *meter, const FieldSource *source)
{
    wilson_loop(&source->links, 1, 1, meter->value);
}

static void begin_loop(Meter *meter, const FieldSource *source, Header *header)
{
    begin_plaquette(meter, source, header);
    header_set(header, "observable", "wilson-loop");
    header_set(header, "loop", "%dx%d", meter->measurement->side[0], meter->measurement->side[1]);
}

static void measure_loop(Meter *meter, const FieldSource *source)
{
    const int *side = meter->measurement->side;
    wilson_loop(&source->links, side[0], side[1], meter->value);
}

static void require_untwisted_time(const FieldSource *source, const char *reason)
{
    if (twist_acts(source->lattice->twist, TIME))
        cli_fail("%s: the field is twisted in t, and %s; simulate with --twist xy or xyz",
                 source->record->header.origin, reason);
}

static void begin_polyakov(Meter *meter, const FieldSource *source, Header *header)
{
    require_untwisted_time(source, "the Polyakov loop needs an untwisted direction");
    require_memory(source, polyakov_loop_size(source->lattice, &source->links.ring));
    header_set(header, "observable", "polyakov");
    add_columns(meter, "f", 0, source->record->order - 1);
    add_columns(meter, "a", 0, source->record->order - 1);
}

static void measure_polyakov(Meter *meter, const FieldSource *source)
{
    polyakov_loop(&source->links, meter->value);
}

static void begin_energy(Meter *meter, const FieldSource *source, Header *header)
{
    const Header *record = &source->record->header;
    const Ring *ring = &source->links.ring;
    RealList *time = &meter->flow_time;
    *time = meter->measurement->flow_time;
    if (time->count == 0)
        *time = (RealList){1, {flow_time_of(record)}};
    header_set(header, "observable", "energy");
    flow_mark(header, record, time->item, time->count, meter->measurement->flow_step);
    const bool flows = time->item[time->count - 1] > flow_time_of(record);
    require_memory(source, (flows ? wilson_flow_size : energy_density_size)(source->lattice, ring));
    add_column_pairs(meter, "pc", time->count, source->record->order - 1);
}

static void measure_energy(Meter *meter, const FieldSource *source)
{
    const double *time = meter->flow_time.item;
    for (size_t j = 0; j < meter->flow_time.count; j++) {
        const double now = j > 0 ? time[j - 1] : flow_time_of(&source->record->header);
        wilson_flow(&source->links, time[j] - now, meter->measurement->flow_step);
        energy_density(&source->links, meter->value + j * source->links.ring.terms);
    }
}

static void begin_norm(Meter *meter, const FieldSource *source, Header *header)
{
    header_set(header, "observable", "norm");
    add_columns(meter, "u", 1, source->links.ring.terms);
    add_columns(meter, "d", 1, source->links.ring.terms);
}

static void measure_norm(Meter *meter, const FieldSource *source)
{
    links_norms(&source->links, meter->value);
}

/* Makes it the header's mass, and keeps that of the sea under another key if it differs. */
static Mass valence_mass(const Measurement *measurement, const Header *record, Header *header)
{
    const char *sea = header_get(record, "mass");
    Mass mass = measurement->mass;
    RealList list = {.count = 1};
    if (mass.count == 0 && ((sea && parse_real_list(sea, &list)) || !mass_from_list(&mass, &list)))
        cli_fail("%s: 'mass = %.60s' is not a list of at most %d numbers; give --mass",
                 record->origin, sea, MAX_ORDER + 1);
    header_set_reals(header, "mass", mass.term, mass.count);
    if (sea && !header_values_agree("mass", sea, header_get(header, "mass")))
        header_set(header, "sea-mass", "%s", sea);
    return mass;
}

/* The same for the representation. */
static Representation valence_representation(const Measurement *measurement, const Header *record,
                                             Header *header)
{
    const int sea = header_choice(record, "representation", REPRESENTATION_NAMES);
    if (sea < 0)
        cli_fail("%s: the representation must be one of " REPRESENTATION_NAMES, record->origin);
    const int valence = measurement->representation < 0 ? sea : measurement->representation;
    if (valence != sea)
        header_set_choice(header, "representation", REPRESENTATION_NAMES, valence);
    if (valence != sea && header_choice(record, "fermions", FERMION_NAMES) != FERMIONS_NONE)
        header_set_choice(header, "sea-representation", REPRESENTATION_NAMES, sea);
    return (Representation)valence;
}

static void begin_propagator(Meter *meter, const FieldSource *source, Header *header)
{
    const RealList *theta = &meter->measurement->theta;
    const Ring *ring = &source->links.ring;
    require_untwisted_time(source,
                           "the valence phase theta of the propagator needs an untwisted t");
    if (flow_time_of(&source->record->header) > 0)
        cli_fail("%s: the field has been flowed, which changes the propagator and the critical "
                 "mass; use the field before the flow",
                 source->record->header.origin);
    const Mass mass = valence_mass(meter->measurement, &source->record->header, header);
    const Representation representation =
        valence_representation(meter->measurement, &source->record->header, header);
    require_memory(source, propagator_size(source->lattice, ring->terms, theta->count) +
                               landau_divergence_size(source->lattice, ring));
    meter->propagator = propagator_create(source->lattice, ring->terms, representation, &mass,
                                          theta->item, theta->count);
    header_set(header, "observable", "propagator");
    header_set_reals(header, "theta", theta->item, theta->count);
    add_column_pairs(meter, "sv", theta->count, ring->terms);
}

/* The field itself is examined, since a mark in its header proves nothing. */
static void measure_propagator(Meter *meter, const FieldSource *source)
{
    const Measurement *measurement = meter->measurement;
    const Divergence divergence = landau_divergence(&source->links);
    if (divergence.ratio > measurement->tolerance)
        cli_fail("%s: the field is not in Landau gauge: at g^%d its divergence is %.2g of A, above "
                 "the tolerance of %g; pass it through nspt-gaugefix",
                 source->record->header.origin, divergence.power, divergence.ratio,
                 measurement->tolerance);
    const size_t powers = source->links.ring.terms + 1;
    for (size_t j = 0; j < measurement->theta.count; j++) {
        double *s = meter->value + 2 * j * powers;
        propagator_measure(meter->propagator, &source->links, j, s, s + powers);
    }
}

/* `begin` names the columns, adds to the header and makes any workspace; `measure` sets a value for
 * each column. */
static const struct {
    void (*begin)(Meter *meter, const FieldSource *source, Header *header);
    void (*measure)(Meter *meter, const FieldSource *source);
} observables[] = {
    [OBSERVABLE_PLAQUETTE] = {begin_plaquette, measure_plaquette},
    [OBSERVABLE_WILSON_LOOP] = {begin_loop, measure_loop},
    [OBSERVABLE_NORM] = {begin_norm, measure_norm},
    [OBSERVABLE_PROPAGATOR] = {begin_propagator, measure_propagator},
    [OBSERVABLE_POLYAKOV] = {begin_polyakov, measure_polyakov},
    [OBSERVABLE_ENERGY] = {begin_energy, measure_energy},
};

Meter *meter_open(const Measurement *measurement, const char *path)
{
    Meter *meter = xcalloc(1, sizeof *meter);
    meter->measurement = measurement;
    if (ranks_self() == 0)
        meter->output = output_open(path);
    return meter;
}

static void end_run(Meter *meter)
{
    if (meter->writer)
        writer_close(meter->writer);
    meter->writer = NULL;
    propagator_destroy(meter->propagator);
    meter->propagator = NULL;
    while (meter->columns > 0)
        free(meter->name[--meter->columns]);
}

void meter_close(Meter *meter)
{
    end_run(meter);
    if (meter->output)
        output_close(meter->output);
    free(meter);
}

/* A header goes out with its first row, so that a refused field leaves nothing. */
static void write_row(Meter *meter, const Header *header, int64_t step)
{
    if (!meter->writer) {
        meter->writer = writer_attach(meter->output, header);
        writer_columns(meter->writer, "step");
        for (size_t i = 0; i < meter->columns; i++)
            writer_columns(meter->writer, "%s", meter->name[i]);
    }
    writer_integer(meter->writer, step);
    writer_reals(meter->writer, meter->value, meter->columns);
    output_flush(meter->output);
}

void meter_measure(Meter *meter, const FieldSource *source)
{
    const Observable observable = meter->measurement->observable;
    Header header = header_derive("history", &source->record->header);
    if (source->new_run) {
        end_run(meter);
        observables[observable].begin(meter, source, &header);
    }
    observables[observable].measure(meter, source);
    for (size_t i = 0; i < meter->columns; i++) {
        if (!isfinite(meter->value[i]))
            cli_fail(
                "%s: %s is not finite; the field is too large at that order, so use a lower one",
                source->record->header.origin, meter->name[i]);
    }
    if (meter->output)
        write_row(meter, &header, source->record->step);
    header_free(&header);
}
