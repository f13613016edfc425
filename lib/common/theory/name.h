/* The theory of a header in words, for the title of a figure. */
#ifndef NSPT_THEORY_NAME_H
#define NSPT_THEORY_NAME_H

#include "table/header.h"

/* A new string such as "SU(3), 2 staggered flavours", which is empty if the header has no nc. It
 * has only letters, digits, blanks and ".,()+-?", so that no program takes it for markup. */
char *theory_name(const Header *header);

#endif
