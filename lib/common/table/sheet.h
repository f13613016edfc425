/* Writes views of tables in our own format, or as one sheet for another program. */
#ifndef NSPT_TABLE_SHEET_H
#define NSPT_TABLE_SHEET_H

#include "table/view.h"
#include "table/writer.h"

#define SHEET_FORMATS "nspt|bare|csv|tsv|latex"
typedef enum { SHEET_NSPT, SHEET_BARE, SHEET_CSV, SHEET_TSV, SHEET_LATEX } SheetFormat;

/* SHEET_NSPT keeps each view as a segment with its header. The others need views with the same
 * columns, and put their rows under one line of names, or of `headings` if that list, with commas
 * between its items, is not NULL. SHEET_BARE has no such line, and nan in place of any word.
 * Unless the destination says otherwise, SHEET_LATEX is in compact notation. */
void sheet_write(const View *views, size_t count, SheetFormat format, const char *headings,
                 const Destination *destination);

#endif
