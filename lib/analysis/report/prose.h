/* What the header of a series says, in sentences for a reader who did not make it. Each function
 * returns a new string, in which _ and ^ mark indices. */
#ifndef NSPT_REPORT_PROSE_H
#define NSPT_REPORT_PROSE_H

#include "table/header.h"

char *prose_of_theory(const Header *series);
char *prose_of_method(const Header *series);
char *prose_of_sources(const Header *series);

#endif
