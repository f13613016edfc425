/* What the runs of a study will take, and what errors they will give. */
#ifndef NSPT_STUDY_OUTLOOK_H
#define NSPT_STUDY_OUTLOOK_H

#include "study/study.h"

/* Prints the dry runs, and the cost for so many jobs, as in cost_print. The study becomes that of
 * the forecast series, which go into the folder: it has no runs, and only the lattices that have
 * one.
 */
void outlook_print(Study *study, size_t jobs, const char *folder);

#endif
