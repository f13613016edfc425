/* A study's table, its rows or runs, and the names and options of their chains.
 *
 * The spelling of the options names a chain and gives its seed. So it never changes, and a new
 * option is left out at its default. */
#ifndef NSPT_STUDY_RUNS_H
#define NSPT_STUDY_RUNS_H

#include "study/settings.h"
#include "table/columns.h"
#include "theory/powers.h"

typedef struct Run {
    const char *target; /* its history, or for a `field` the file that names its last field */
    bool field;
    const char *lattice, *tau, *order;
    size_t replica;          /* 0 for the runs that tune a sea, which share their seed */
    int twin;                /* m if it follows the chain of its tau and replica at tau/m, or 0 */
    int64_t steps, settling; /* the second are those that a twin needs for a result */
    double warm_up;          /* the Langevin time at its beginning that others start from */
    const struct Run *after; /* which must have ended, or NULL */
    const struct Run *start; /* the field that it begins from, or NULL */
    const char *mass;        /* the file with the mass of its sea, or NULL */
    const char *measurement; /* a pipe of tools, or NULL if the chain measures each step */
    const char *label;       /* tells that measurement from all others */
    int64_t every;           /* steps from one measurement to the next */
    const char *name;        /* of its files in the folder of its chain */
} Run;

typedef struct {
    const char *name;
    TauPowers powers; /* of the fit in tau */
    const char *fit;  /* the same, as the end of an option: "degree 1" or "powers 2,4" */
    double thermalisation;
    Strings histories; /* from which its analysis begins, */
    Strings series;    /* unless it has these */
} StudyLattice;

typedef struct {
    Settings settings;
    size_t lattices, runs;
    StudyLattice *lattice;
    Run **run;          /* in the order in which they should start */
    const char *tuning; /* the folder in which the mass of the sea is found, or "" */
    const char *orders; /* those that the iteration simulates, or "" */
    Strings scan;       /* as scan_of gives it; a scan has no runs or data of its own */
} Study;

typedef struct {
    const char *folder, *seed; /* NULL while the mass is not known */
} ChainName;

/* What cksum(1) prints first for this line. */
const char *checksum(const char *line);

bool has_sea(const Settings *settings);

/* The options that nspt-evolve and nspt-oneloop share, and then all that defines a lattice's step.
 */
const char *theory_options(const Settings *settings, const char *lattice);
const char *dynamics_options(const Settings *settings, const char *lattice);
/* Those of a quark, in the sea or measured: the first alone, and then with its smearing. */
const char *clover_option(const Settings *settings);
const char *quark_options(const Settings *settings);
/* Those of a run that do not name its chain: what it follows and what it measures itself. */
const char *run_options(const Settings *settings, const Run *run);
/* Those of EVOLVE_OPTIONS that change a chain. */
const char *chain_options(const Settings *settings);

/* "SEED REPLICA TAU OPTION...", which defines the chain of a run but for its mass. */
const char *run_definition(const Settings *settings, const Run *run);
/* From such a definition, with any mass at its end. */
ChainName chain_named(const char *definition);
ChainName run_chain(const Settings *settings, const Run *run);
/* The checkpoint that a field is kept in. */
const char *run_field(const Settings *settings, const Run *field);

/* nspt-evolve with the options of a run but its mass, on the ranks of the launcher, for a dry run.
 */
const char *run_rehearsal(const Settings *settings, const Run *run);
/* Appends the table that a command prints. If it fails, so does the tool, with no more words. */
Table *command_table(TableList *list, const char *command);

#endif
