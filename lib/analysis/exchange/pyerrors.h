/* Histories as the json.gz files of pyerrors (F. Joswig et al., arXiv:2209.14371).
 *
 * A file has structures of observables. Each has their means, "value", and for every replica a name
 * and rows [configuration, deviation from the mean, ...], its "deltas". Here a column is an
 * observable, a chain is a replica, and the configuration is start-step + step. Two things are
 * ours:
 *
 *   the tag of an observable, which pyerrors keeps:
 *       {"column": "p0", "headers": {REPLICA: [{"first": CONFIGURATION, "keys": {...}}, ...]}}
 *   "exact" in a replica, which it drops: [[row, column, number], ...] for the numbers that
 *       mean + deviation does not give back to the last bit. */
#ifndef NSPT_EXCHANGE_PYERRORS_H
#define NSPT_EXCHANGE_PYERRORS_H

#include "table/columns.h"

/* Appends a segment for each replica, header and set of observables, with the names and headers of
 * labels.h. The empty time slices of a Corr are left out. Fails unless all other data are finite
 * samples of one ensemble. */
void pyerrors_read(const char *path, const char *given_names, TableList *list);

/* Writes histories of one ensemble, with one list of observables for each set of steps. Fails on
 * different theories, integrators or time steps, and on a step with two values. */
void pyerrors_write(const TableList *list, const char *path);

#endif
