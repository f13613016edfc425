/* A study as a table, with a row for each run. Running, planning and watching all read it. */
#ifndef NSPT_STUDY_STUDY_H
#define NSPT_STUDY_STUDY_H

#include "study/pilot.h"
#include "study/runs.h"

/* If NC or NF is a list, "FOLDER SETTING=VALUE..." for each theory, which is a study by itself. */
Strings scan_of(const Settings *settings);

/* Checks all that can be known before a chain runs. If the study is to go through to its report,
 * that includes what only the analysis needs. */
Study study_new(Settings settings, bool reported, Piloting piloting);

/* The command of a dry run for this row, or NULL if a later one of its lattice and time step has
 * it. */
const char *study_dry_run(const Study *study, size_t row);

/* Writes the table that nspt-study(1) describes. */
void study_write(const Study *study, FILE *stream);

#endif
