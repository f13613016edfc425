/* Stout smearing as an option and a header key: RHO,STEPS or none. */
#ifndef NSPT_THEORY_STOUT_H
#define NSPT_THEORY_STOUT_H

#include "table/header.h"

enum { MOST_STOUT_STEPS = 8 };

/* Each step has the weight rho on every staple. No smearing is {0, 0}. */
typedef struct {
    double rho;
    int steps;
} Stout;

/* That of an option's text, which may be NULL, or of a key, which may be absent. Both fail on a
 * malformed one. */
Stout stout_parse(const char *option, const char *text);
Stout header_stout(const Header *header, const char *key);

/* Sets the key, or removes it if there is no smearing. */
void stout_record(Stout stout, Header *header, const char *key);

#endif
