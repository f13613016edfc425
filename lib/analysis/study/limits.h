/* The limits of a study that involve several settings, or another tool. Each check ends the tool.
 */
#ifndef NSPT_STUDY_LIMITS_H
#define NSPT_STUDY_LIMITS_H

#include "study/settings.h"
#include "table/header.h"

void limits_check(const Settings *settings);

/* Each tool of the pipe must take its options. */
void limits_check_tools(const char *pipe);

/* What a report needs of this theory, and of the machine. */
void limits_check_report(const Settings *settings, const Header *theory);

#endif
