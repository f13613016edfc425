/* The tables of tabulate.h that set series side by side, in a column each. */
#ifndef NSPT_REPORT_SIDEBYSIDE_H
#define NSPT_REPORT_SIDEBYSIDE_H

#include "report/cells.h"

/* The series of several theories, and the members of a joint series or of its values. */
void put_theories(const Tabulated *in, FILE *out);
void put_members(const Tabulated *in, FILE *out);
void put_values(const Tabulated *in, FILE *out);

#endif
