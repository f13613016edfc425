#include "measure/meter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "fermion/propagator.h"
#include "fermion/zeromodes.h"
#include "gauge/energy.h"
#include "gauge/flow.h"
#include "gauge/landau.h"
#include "gauge/loops.h"
#include "gauge/norm.h"
#include "gauge/smearing.h"
#include "machine/launch.h"
#include "measure/flowed.h"
#include "table/columns.h"
#include "table/writer.h"
#include "theory/observable.h"

struct Meter {
    const Measurement *measurement;
    Output *output; /* these two on rank 0 alone */
    TableWriter *writer;
    Propagator *propagator;
    ZeroModes *modes;
    Stout stout; /* of the quark */
    RealList flow_time;
    size_t moment;  /* the number of the flow time whose columns are being named */
    size_t columns; /* those after the step */
    char *name[MAX_COLUMNS];
    double value[MAX_COLUMNS];
};

/* Adds the columns PREFIX<first> .. PREFIX<last>. */
static void add_columns(Meter *meter, const char *prefix, int first, int last)
{
    if (meter->columns + (size_t)(last - first + 1) >= MAX_COLUMNS)
        cli_fail("the history would have more than %d columns; measure fewer loops, flow times or "
                 "thetas at once",
                 MAX_COLUMNS);
    for (int k = first; k <= last; k++)
        meter->name[meter->columns++] = xprintf("%s%d", prefix, k);
}

/* Two series named after the two letters: A<j>_0 .. A<j>_<last>, then B. */
static void add_column_pair(Meter *meter, const char *letters, size_t j, int last)
{
    for (size_t i = 0; i < 2; i++) {
        char *prefix = xprintf("%c%zu_", letters[i], j);
        add_columns(meter, prefix, 0, last);
        free(prefix);
    }
}

/* The series of a loop: NAME<n> for a name of one letter, else NAME_<n>, and NAMEt<j>_<n> where
 * there are several flow times. */
static void add_loop(Meter *meter, const FieldSource *source, const char *name)
{
    char *prefix = meter->flow_time.count > 1 ? xprintf("%st%zu_", name, meter->moment)
                                              : xprintf("%s%s", name, name[1] ? "_" : "");
    add_columns(meter, prefix, 0, source->record->order - 1);
    free(prefix);
}

/* Appends to the list that a key holds. */
static void append_to_key(Header *header, const char *key, const char *item, int length)
{
    const char *old = header_get(header, key);
    char *list = xprintf("%s%s%.*s", old ? old : "", old ? "," : "", length, item);
    header_set(header, key, "%s", list);
    free(list);
}

static bool is_alone(const Measurement *measurement)
{
    int wanted = 0;
    for (int i = 0; i < OBSERVABLES; i++)
        wanted += measurement->wanted[i];
    return wanted == 1;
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
    add_loop(meter, source, "p");
}

static size_t measure_plaquette(const Meter *meter, const FieldSource *source, double *value)
{
    (void)meter;
    wilson_loop(&source->links, 1, 1, value);
    return source->record->order;
}

/* A loop that is measured alone has the columns of the plaquette. */
static void begin_loops(Meter *meter, const FieldSource *source, Header *header)
{
    const Measurement *measurement = meter->measurement;
    const bool alone = measurement->loops == 1 && is_alone(measurement);
    require_memory(source, wilson_loop_size(source->lattice, &source->links.ring));
    header_remove(header, "loop");
    for (size_t i = 0; i < measurement->loops; i++) {
        char *name = xprintf("w%dx%d", measurement->side[i][0], measurement->side[i][1]);
        append_to_key(header, "loop", name + 1, (int)strlen(name + 1));
        add_loop(meter, source, alone ? "p" : name);
        free(name);
    }
}

static size_t measure_loops(const Meter *meter, const FieldSource *source, double *value)
{
    const Measurement *measurement = meter->measurement;
    const size_t order = source->record->order;
    for (size_t i = 0; i < measurement->loops; i++)
        wilson_loop(&source->links, measurement->side[i][0], measurement->side[i][1],
                    value + i * order);
    return measurement->loops * order;
}

static void require_untwisted_time(const FieldSource *source, const char *reason)
{
    if (twist_acts(source->lattice->twist, TIME))
        cli_fail("%s: the field is twisted in t, and %s; simulate with --twist xy or xyz",
                 source->record->header.origin, reason);
}

static void begin_polyakov(Meter *meter, const FieldSource *source, Header *header)
{
    (void)header;
    require_untwisted_time(source, "the Polyakov loop needs an untwisted direction");
    require_memory(source, polyakov_loop_size(source->lattice, &source->links.ring));
    add_loop(meter, source, "f");
    add_loop(meter, source, "a");
}

static size_t measure_polyakov(const Meter *meter, const FieldSource *source, double *value)
{
    (void)meter;
    polyakov_loop(&source->links, value);
    return source->links.ring.terms;
}

static void begin_energy(Meter *meter, const FieldSource *source, Header *header)
{
    (void)header;
    require_memory(source, energy_density_size(source->lattice, &source->links.ring));
    add_column_pair(meter, "pc", meter->moment, source->record->order - 1);
}

static size_t measure_energy(const Meter *meter, const FieldSource *source, double *value)
{
    (void)meter;
    energy_density(&source->links, value);
    return source->links.ring.terms;
}

static void begin_norm(Meter *meter, const FieldSource *source, Header *header)
{
    (void)header;
    add_columns(meter, "u", 1, source->links.ring.terms);
    add_columns(meter, "d", 1, source->links.ring.terms);
}

static size_t measure_norm(const Meter *meter, const FieldSource *source, double *value)
{
    links_norms(&source->links, value);
    return meter->columns;
}

/* Its links are smeared in place, beside the quark's own memory. */
static void begin_quark(Meter *meter, const FieldSource *source, const Quark *quark, size_t vectors)
{
    meter->stout = quark->stout;
    if (quark->stout.steps > 0)
        vectors += wilson_flow_size(source->lattice, &source->links.ring);
    require_memory(source, vectors);
}

static void begin_propagator(Meter *meter, const FieldSource *source, Header *header)
{
    const RealList *theta = &meter->measurement->theta;
    const Ring *ring = &source->links.ring;
    require_untwisted_time(source,
                           "the valence phase theta of the propagator needs an untwisted t");
    Quark quark = valence_quark(&meter->measurement->valence, source->record, header);
    quark.mass = valence_mass(&meter->measurement->valence, &source->record->header, header);
    begin_quark(meter, source, &quark,
                propagator_size(source->lattice, ring->terms, &quark, theta->count) +
                    landau_divergence_size(source->lattice, ring));
    meter->propagator =
        propagator_create(source->lattice, ring->terms, quark, theta->item, theta->count);
    header_set_reals(header, "theta", theta->item, theta->count);
    for (size_t j = 0; j < theta->count; j++)
        add_column_pair(meter, "sv", j, ring->terms);
}

/* The field itself is examined, since a mark in its header proves nothing. */
static size_t measure_propagator(const Meter *meter, const FieldSource *source, double *value)
{
    const Measurement *measurement = meter->measurement;
    const Divergence divergence = landau_divergence(&source->links);
    if (divergence.ratio > measurement->tolerance)
        cli_fail("%s: the field is not in Landau gauge: at g^%d its divergence is %.2g of A, above "
                 "the tolerance of %g; pass it through nspt-gaugefix",
                 source->record->header.origin, divergence.power, divergence.ratio,
                 measurement->tolerance);
    stout_smear(&source->links, meter->stout);
    propagator_measure(meter->propagator, &source->links, value);
    return meter->columns;
}

static void begin_critical_mass(Meter *meter, const FieldSource *source, Header *header)
{
    const Quark quark = valence_quark(&meter->measurement->valence, source->record, header);
    begin_quark(meter, source, &quark,
                zeromodes_size(source->lattice, source->links.ring.terms, &quark));
    meter->modes = zeromodes_create(source->lattice, source->links.ring.terms, quark);
    add_columns(meter, "p", 1, source->record->order);
}

static size_t measure_critical_mass(const Meter *meter, const FieldSource *source, double *value)
{
    double mass[2 * MAX_ORDER];
    stout_smear(&source->links, meter->stout);
    zeromodes_mass(meter->modes, &source->links, mass);
    for (int n = 0; n < source->record->order; n++)
        value[n] = mass[2 * n + 1];
    return source->record->order;
}

static void begin_bilinears(Meter *meter, const FieldSource *source, Header *header)
{
    begin_critical_mass(meter, source, header);
    for (int i = 0; i < Z_FACTORS; i++)
        add_columns(meter, bilinear_members[1 + i], 1, source->record->order);
}

static size_t measure_bilinears(const Meter *meter, const FieldSource *source, double *value)
{
    value += measure_critical_mass(meter, source, value);
    const Renormalisation factors = zeromodes_renormalise(meter->modes, &source->links);
    for (int i = 0; i < Z_FACTORS; i++)
        for (int n = 1; n <= source->record->order; n++)
            *value++ = factors.z[i][2 * n];
    return meter->columns;
}

/* `begin` names the columns, adds to the header and makes any workspace; `measure` sets a value for
 * each of those columns, and returns how many. Both are called for each flow time. */
static const struct {
    void (*begin)(Meter *meter, const FieldSource *source, Header *header);
    size_t (*measure)(const Meter *meter, const FieldSource *source, double *value);
} observables[] = {
    [OBSERVABLE_PLAQUETTE] = {begin_plaquette, measure_plaquette},
    [OBSERVABLE_WILSON_LOOP] = {begin_loops, measure_loops},
    [OBSERVABLE_NORM] = {begin_norm, measure_norm},
    [OBSERVABLE_PROPAGATOR] = {begin_propagator, measure_propagator},
    [OBSERVABLE_POLYAKOV] = {begin_polyakov, measure_polyakov},
    [OBSERVABLE_ENERGY] = {begin_energy, measure_energy},
    [OBSERVABLE_CRITICAL_MASS] = {begin_critical_mass, measure_critical_mass},
    [OBSERVABLE_BILINEARS] = {begin_bilinears, measure_bilinears},
};

/* A history with no such key is of the plaquette. */
static void name_observables(const Measurement *measurement, Header *header)
{
    if (measurement->wanted[OBSERVABLE_PLAQUETTE] && is_alone(measurement))
        return;
    header_remove(header, "observable");
    const char *name = OBSERVABLE_NAMES;
    for (int i = 0; i < OBSERVABLES; i++, name += strcspn(name, "|") + 1)
        if (measurement->wanted[i])
            append_to_key(header, "observable", name, (int)strcspn(name, "|"));
}

static void begin_run(Meter *meter, const FieldSource *source, Header *header)
{
    const Measurement *measurement = meter->measurement;
    const Header *record = &source->record->header;
    RealList *time = &meter->flow_time;
    *time = measurement->flow_time;
    if (time->count == 0)
        *time = (RealList){1, {flow_time_of(record)}};
    name_observables(measurement, header);
    if (measurement->flow_time.count > 0 || measurement->wanted[OBSERVABLE_ENERGY])
        flow_mark(header, record, time->item, time->count, measurement->flow_step);
    stout_record(measurement->loop_stout, header, "loop-stout");
    if (time->item[time->count - 1] > flow_time_of(record) || measurement->loop_stout.steps > 0)
        require_memory(source, wilson_flow_size(source->lattice, &source->links.ring));
    for (meter->moment = 0; meter->moment < time->count; meter->moment++)
        for (int i = 0; i < OBSERVABLES; i++)
            if (measurement->wanted[i])
                observables[i].begin(meter, source, header);
}

static void measure_row(Meter *meter, const FieldSource *source)
{
    const double *time = meter->flow_time.item;
    double *value = meter->value;
    stout_smear(&source->links, meter->measurement->loop_stout);
    for (size_t j = 0; j < meter->flow_time.count; j++) {
        flow_between(&source->links, j > 0 ? time[j - 1] : flow_time_of(&source->record->header),
                     time[j], meter->measurement->flow_step);
        for (int i = 0; i < OBSERVABLES; i++)
            if (meter->measurement->wanted[i])
                value += observables[i].measure(meter, source, value);
    }
}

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
    zeromodes_destroy(meter->modes);
    meter->modes = NULL;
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
    Header header = header_derive("history", &source->record->header);
    if (source->new_run) {
        end_run(meter);
        begin_run(meter, source, &header);
    }
    measure_row(meter, source);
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
