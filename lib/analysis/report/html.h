/* A report as one page that needs no other file. All text is escaped, and figures are images, in
 * which a browser runs nothing. */
#ifndef NSPT_REPORT_HTML_H
#define NSPT_REPORT_HTML_H

#include "report/report.h"

void report_print_html(const Report *report, FILE *out);

#endif
