/* An ensemble, after its cuts, summed over equal cells of time. */
#ifndef NSPT_STATS_CELLS_H
#define NSPT_STATS_CELLS_H

#include "stats/autocorr.h"
#include "stats/thermal.h"

typedef struct {
    Timeline time;
    size_t size, columns; /* size counts the cells of all chains */
    int64_t stride;       /* the median distance of rows, in steps */
    int64_t width;        /* of a cell, in steps: a multiple of the stride */
    double *rows, *mean;  /* [column], over all chains */
    double *count;        /* [column * size + cell]: its rows */
    double *deviation;    /* [column * size + cell]: their sum of (value - mean) */
} Cells;

/* A cell is one stride wide, or wider where that would give more than about 16000 cells. */
void cells_fill(Cells *cells, const Ensemble *ensemble, const Cut *cuts);

void cells_free(Cells *cells);

#endif
