/* Several observables of one history, which are the members of a joint series. The column NAME<n>
 * or NAME_<n> is order n of the member NAME. */
#ifndef NSPT_HISTORY_MEMBERS_H
#define NSPT_HISTORY_MEMBERS_H

#include "history/join.h"
#include "history/thermal.h"

/* Whether the value of --prefix is "all", or a list with commas. */
bool prefix_is_joint(const char *prefix);

/* The columns of those members. The text must outlive the rule. */
ColumnRule columns_of_members(const char *prefix);

/* Sets the histories' `member` and the key "members". Fails if one of the list is missing. */
void members_assign(Histories *histories, const char *prefix);

/* Cuts all the columns that span the same rows of a chain as late as any of them. Noise that
 * cancels between two columns does so only on the rows that both keep. */
void cuts_align(Cut *cuts, const Ensemble *ensemble);

#endif
