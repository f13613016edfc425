/* Warnings, grouped by their tag. A line has the form that cli_warn gives it, perhaps after a
 * place:
 *
 *     place: tool: warning: text (severity S) [tag] */
#ifndef NSPT_REPORT_CAUSES_H
#define NSPT_REPORT_CAUSES_H

#include "report/text.h"

typedef struct {
    char *tag;          /* the whole text of a warning that has none */
    char *place, *text; /* of the first warning with the highest severity; "L8: " or "" */
    double severity;
    char *hint;  /* or NULL */
    size_t rank; /* the line of that hint, or 0 */
    Strings lines;
} Cause;

typedef struct {
    size_t count, hints;
    Cause *item; /* in the order of their first warnings */
} Causes;

/* Other lines than warnings are passed over. Each line of `hints` has tags with blanks between
 * them, a colon, and where to look. Either path may be NULL. */
Causes causes_read(const char *path, const char *hints);
void causes_free(Causes *causes);

#endif
