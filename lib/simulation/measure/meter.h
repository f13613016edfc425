/* Turns the records of a field stream into the rows of a history. */
#ifndef NSPT_MEASURE_METER_H
#define NSPT_MEASURE_METER_H

#include "archive/source.h"
#include "measure/valence.h"

#define OBSERVABLE_NAMES \
    "plaquette|wilson-loop|norm|propagator|polyakov|energy|critical-mass|bilinears"
typedef enum {
    OBSERVABLE_PLAQUETTE,
    OBSERVABLE_WILSON_LOOP,
    OBSERVABLE_NORM,
    OBSERVABLE_PROPAGATOR,
    OBSERVABLE_POLYAKOV,
    OBSERVABLE_ENERGY,
    OBSERVABLE_CRITICAL_MASS,
    OBSERVABLE_BILINEARS,
    OBSERVABLES
} Observable;

enum { MAX_THETAS = 64, MAX_FLOW_TIMES = 64, MAX_LOOPS = 256 };

typedef struct {
    bool wanted[OBSERVABLES]; /* the norm and the fermions come alone, and with no flow */
    size_t loops;
    int side[MAX_LOOPS][2];
    Stout loop_stout;   /* not with a flow, nor with anything but loops */
    RealList flow_time; /* rising, or with no items that of each record */
    double flow_step;
    RealList theta; /* the rest is for the fermions */
    Valence valence;
    double tolerance; /* the largest divergence that passes as Landau gauge */
} Measurement;

typedef struct Meter Meter;

/* Opens the output as output_open does. All three are collective, and any error ends the tool. */
Meter *meter_open(const Measurement *measurement, const char *path);
void meter_close(Meter *meter);

/* Writes the row of the current record, under a new header if the record begins a new run. */
void meter_measure(Meter *meter, const FieldSource *source);

#endif
