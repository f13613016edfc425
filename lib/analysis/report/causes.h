/* Warnings, grouped by their tag. A line has the form that cli_warn gives it:
 *
 *     tool: warning: cause; remedy (severity S) [tag] */
#ifndef NSPT_REPORT_CAUSES_H
#define NSPT_REPORT_CAUSES_H

#include "report/text.h"

typedef struct {
    char *tag;            /* the whole text of a warning that has none */
    char *cause, *remedy; /* of the first warning with the highest severity; the remedy may be "" */
    double severity;
    Strings lines;
} Cause;

typedef struct {
    size_t count;
    Cause *item; /* in the order of their first warnings */
} Causes;

/* Other lines than warnings are passed over. Each line of `hints` has tags with blanks between
 * them, a colon, and where to look, which is added to their remedy. Either path may be NULL. */
Causes causes_read(const char *path, const char *hints);
void causes_free(Causes *causes);

#endif
