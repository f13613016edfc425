/* Numbers as text. What format_real writes, scan_number and strtod read back bit for bit. */
#ifndef NSPT_TABLE_NUMBER_H
#define NSPT_TABLE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum { NUMBER_SIZE = 64 };

/* The fewest digits that give the value back: 0.05, not 0.050000000000000003. Returns text. */
const char *format_real(char text[NUMBER_SIZE], double value);

/* The value with two digits of its error in brackets: 2.5361(12), 97.3(14), 2.6260(30)e7. With an
 * error of 0 it is format_real. Returns text. */
const char *format_with_error(char text[NUMBER_SIZE], double value, double error);

typedef struct {
    double value;
    double error; /* negative unless the text had one */
} Number;

/* Reads the whole text as a finite decimal number: 1.5, -2e3, 1.0D+03 or 1.2*^5; or as one with its
 * error: 2.536(1), 2.626(3)e1, 12.3(1.4), 1.0 +/- 0.1 or (1.0+/-0.1)e5. It is rounded correctly. */
bool scan_number(const char *text, Number *number);
/* Where the text has +/-, +- or the one character for them, and its length; or NULL. */
const char *find_plus_minus(const char *text, size_t *length);

#endif
