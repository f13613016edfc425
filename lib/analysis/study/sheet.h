/* The table of settings: their names, defaults, types and limits, and where each has an effect.
 * nspt-pipelines(7) has their meanings. */
#ifndef NSPT_STUDY_SHEET_H
#define NSPT_STUDY_SHEET_H

typedef struct {
    const char *pattern; /* of each word, or NULL for text */
    const char *meaning; /* for messages; NULL if the pattern is a list of choices */
} Kind;

typedef enum {
    NEEDED = 1,      /* it may not be empty, unless it has no effect */
    LIST = 2,        /* it may have several words */
    DISTINCT = 4,    /* the same, and none twice */
    EACH = 8,        /* one word, or one for each lattice */
    LOCAL = 16,      /* one lattice may have its own, by a name such as TAUS.12 */
    FILES = 32,      /* it names files */
    UNLISTED = 64,   /* the report leaves it out */
    OF_THEORY = 128, /* it has no effect beside data, but may describe them */
    OF_RUNS = 256,   /* it has no effect beside data */
    OF_FIT = 512,    /* it has no effect beside series alone */
} Mark;

typedef struct {
    const char *name;
    Kind kind;
    unsigned marks;
    const char *usual; /* NULL if that is empty, or depends on other settings */
    double most;       /* the limit of its numbers, or 0 */
    const char *only;  /* the pipelines that have it, or "not" and the others; NULL for all */
    const char *also;  /* the others have it too if one of these NAME=PATTERN holds */
    const char *with;  /* it has no effect unless one of these settings is on */
    const char *rival; /* the user's value of that one takes the place of a shipped value of this */
    const char *tool;  /* which takes it as options */
} SheetRow;

/* It ends in a row with no name. */
extern const SheetRow sheet[];

#endif
