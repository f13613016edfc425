/* Strict parsers for the values of options and header keys.
 *
 * Each takes the whole text: no blanks around it, no hexadecimal, no NaN or infinity. It returns
 * NULL and stores the value, or returns what was expected ("a whole number") and stores nothing.
 * None allocates or ends the tool. */
#ifndef NSPT_CLI_VALUE_H
#define NSPT_CLI_VALUE_H

#include <stddef.h>
#include <stdint.h>

enum {
    MAX_ORDER = 100,      /* highest power of 1/beta in a run */
    MAX_EXTENT = 1024,    /* sites in one direction */
    MOST_SEA_EVERY = 100, /* steps from one drift of the fermions to the next */
    MOST_TWIN = 16,       /* steps of a twin in one of its chain */
    MAX_LIST = 1024       /* items in a list */
};

typedef struct {
    size_t count;
    int64_t item[MAX_LIST];
} IntegerList;

typedef struct {
    size_t count;
    double item[MAX_LIST];
} RealList;

const char *parse_integer(const char *text, int64_t *value);
const char *parse_unsigned(const char *text, uint64_t *value);
const char *parse_real(const char *text, double *value);

/* One or more items with commas between them. */
const char *parse_integer_list(const char *text, IntegerList *list);
const char *parse_real_list(const char *text, RealList *list);

/* "8" or "8x8x8x16", in the order x, y, z, t, each from 2 to MAX_EXTENT. */
const char *parse_extents(const char *text, int extent[4]);

/* The sides of a loop, "2x3", each from 1 to MAX_EXTENT. */
const char *parse_sides(const char *text, int side[2]);

/* The position of text among choices such as "none|staggered|wilson", which it returns on error. */
const char *parse_choice(const char *text, const char *choices, int *index);

#endif
