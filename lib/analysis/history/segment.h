/* Segments of histories, and how those of one chain are spliced together. Private to join.c. */
#ifndef NSPT_HISTORY_SEGMENT_H
#define NSPT_HISTORY_SEGMENT_H

#include "history/ensemble.h"
#include "table/table.h"

/* The rows under one header. */
typedef struct {
    Table *table;
    double tau;
    const char *seed; /* or NULL */
    int64_t origin, twin;
    double warm_steps;
    const double *step;
    size_t *sorted;       /* the table's rows by step, or NULL if they come in that order */
    const double **value; /* [column], NULL for one that the table lacks */
} Segment;

/* Fails, with file and line, on a step that is not a whole number or a value that is not finite. */
void segment_open(Segment *segment, Table *table, size_t columns, char *const *name);

/* Frees the table too. */
void segment_close(Segment *segment);

typedef enum { OVERLAP_NONE, OVERLAP_SAME, OVERLAP_DIFFERENT } Overlap;

/* What two segments hold at the steps, and in the columns, that both have. */
Overlap segments_compare(const Segment *a, const Segment *b, size_t columns);

/* Makes one chain in which each step occurs once. Fails if a step has two different values.
 * The members can only be closed afterwards. */
void segments_splice(ReplicaChain *chain, Segment *const *member, size_t members, size_t columns,
                     char *const *name);

#endif
