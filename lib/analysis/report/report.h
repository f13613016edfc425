/* Results laid out for people. nspt-report(1) describes the parts and the formats. */
#ifndef NSPT_REPORT_REPORT_H
#define NSPT_REPORT_REPORT_H

#include <stdbool.h>
#include <stdio.h>

#include "report/causes.h"

typedef struct {
    const char *title, *note;
    Strings verdict, settings;
    Causes causes;
    size_t parts;
    char *const *part; /* the paths of tables and figures */
} Report;

bool is_figure(const char *path);

/* The summary of the warnings, the tables with their columns aligned, the verdict and the note. */
void report_print(const Report *report, FILE *stream);

/* A row for each cause: itself, its remedy, the number of its warnings, and each of them. */
void report_print_causes(const Report *report, FILE *stream);

#endif
