/* How far the runs of a study are. Nothing here disturbs them. */
#ifndef NSPT_STUDY_WATCH_H
#define NSPT_STUDY_WATCH_H

#include "study/study.h"

/* That of a history's last whole row, or 0. */
int64_t last_step(const char *path);

/* Prints a line for each run, and copies what there is of its history into the folder. The study
 * becomes that of those copies: it has no runs, and only the lattices that have enough for a
 * result. */
void status_print(Study *study, const char *folder, FILE *stream);

/* Shows the progress of all runs together, with the time left, until they are done or the parent
 * ends. */
void progress_watch(const Study *study);

/* Warns of chains in runs/ that are none of this study's. */
void warn_of_other_chains(const Study *study);

#endif
