/* Histories in a short form, for keeping: each row is the mean of a block of rows. */
#ifndef NSPT_HISTORY_BLOCKS_H
#define NSPT_HISTORY_BLOCKS_H

#include "table/columns.h"
#include "table/writer.h"

/* Writes each segment under its own header, with the key "block" for the steps that a row stands
 * for. A block covers about this Langevin time in equally spaced rows, and whole cycles of a sparse
 * sea. It has the step of its last row. Rows that fill no block are dropped, and the means are
 * rounded to a hundredth of their width or finer. */
void blocks_write(const TableList *histories, double time, const Destination *to);

#endif
