/* The reasons to doubt a result, as the bits of its column `flags`. The tools that see the
 * histories set them. Each later tool warns of them, and gives a result the flags of all that
 * entered it. But a result has a signal or not by its own errors. */
#ifndef NSPT_COEFFICIENTS_FLAGS_H
#define NSPT_COEFFICIENTS_FLAGS_H

#include "table/columns.h"

typedef enum {
    FLAG_SHORT = 1,      /* short against its own autocorrelation time */
    FLAG_SLOW_MODE = 2,  /* short against the slowest mode of the lattice */
    FLAG_DRIFT = 4,      /* not stationary after the cut */
    FLAG_REPLICAS = 8,   /* the replicas disagree, and the error is taken from their spread */
    FLAG_SPIKES = 16,    /* rare large values */
    FLAG_NO_SIGNAL = 32, /* at or above the order where the signal is lost */
    FLAG_MISFIT = 64,    /* the polynomial in tau does not describe the means */
    FLAG_LEAP = 128,     /* an untested fit in tau moved the mean by many errors */
} Flag;

enum { MOST_FLAGS = 31 };

/* The tag of every warning about this doubt. */
Tag doubt_tag(Flag doubt);

/* The flags in a cell. There are none unless it is a whole number from 0 to 2^31 - 1. */
unsigned flags_of_cell(double cell);

/* What the doubt is about, such as "runs with spikes". */
const char *doubt_cause(Flag doubt);

/* Warns once of each flag that the table has, but for the `ignored` ones. `label` is the column
 * that names its rows. */
void flags_warn(const Table *table, const char *label, unsigned ignored);

#endif
