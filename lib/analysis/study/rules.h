/* A study for make: its settings as variables, and a rule for each run. The rules of the analysis,
 * in the pipelines' folder, do the rest. */
#ifndef NSPT_STUDY_RULES_H
#define NSPT_STUDY_RULES_H

#include "study/study.h"

/* `here` goes before each relative path of the data, for a make that works in another folder. */
void rules_write(const Study *study, const char *here, FILE *out);

/* Earlier releases made a history by another command. Where that was of the same run, this puts
 * today's into its record, so that the history stays even if its chain has been removed. */
void rules_adopt(const Study *study);

#endif
