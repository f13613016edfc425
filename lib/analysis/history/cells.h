/* An ensemble, after its cuts, summed over equal cells of time. */
#ifndef NSPT_HISTORY_CELLS_H
#define NSPT_HISTORY_CELLS_H

#include "history/autocorr.h"
#include "history/thermal.h"

typedef struct {
    Timeline time;
    size_t size, columns;         /* size counts the cells of all chains */
    int64_t stride;               /* of the rows that cover most of the time, in steps */
    int64_t width;                /* of a cell, in steps: a multiple of the stride */
    double *rows, *weight, *mean; /* [column], over all chains */
    double *count;                /* [column * size + cell]: the weight of its rows */
    double *deviation;            /* [column * size + cell]: their sum of weight (value - mean) */
} Cells;

typedef struct {
    double slowest; /* the relaxation time of the slowest mode in steps, or 0 if unknown */
    /* Where strides differ, a row then weighs min(its stride, 2 tau_int), in units of a row at the
     * main stride. Otherwise every row weighs 1. */
    bool weighted;
} Pooling;

/* A cell is one stride wide, or wider where that would give more than about 16000 cells. */
void cells_fill(Cells *cells, const Ensemble *ensemble, const Cut *cuts, Pooling pooling);

void cells_free(Cells *cells);

#endif
