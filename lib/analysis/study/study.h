/* A study as a table, with a row for each run. Running, planning and watching all read it. */
#ifndef NSPT_STUDY_STUDY_H
#define NSPT_STUDY_STUDY_H

#include "study/runs.h"
#include "theory/powers.h"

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

/* If NC or NF is a list, "FOLDER SETTING=VALUE..." for each theory, which is a study by itself. */
Strings scan_of(const Settings *settings);

/* Checks all that can be known before a chain runs. If the study is to go through to its report,
 * that includes what only the analysis needs. `announce` is for pilot_choose. */
Study study_new(Settings settings, bool reported, bool announce);

/* The command of a dry run for this row, or NULL if a later one of its lattice and time step has
 * it. */
const char *study_dry_run(const Study *study, size_t row);

/* Writes the table that nspt-study(1) describes. */
void study_write(const Study *study, FILE *stream);

#endif
