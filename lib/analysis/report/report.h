/* Results laid out for people. nspt-report(1) describes the parts and the formats. */
#ifndef NSPT_REPORT_REPORT_H
#define NSPT_REPORT_REPORT_H

#include <stdbool.h>
#include <stdio.h>

#include "cli/options.h"
#include "report/causes.h"
#include "table/header.h"

typedef struct {
    const char *title, *note;
    Strings verdict, settings, idle;
    const Header *series; /* or NULL */
    Causes causes;
    Operands parts; /* the paths of tables and figures */
} Report;

bool is_figure(const char *path);

/* The summary of the warnings, the tables with their columns aligned, the verdict and the note. */
void report_print(const Report *report, FILE *stream);

/* A row for each cause: itself, its remedy, the number of its warnings, and each of them. */
void report_print_causes(const Report *report, FILE *stream);

/* The five causes that come first among the hints, of those that the user can act on. */
void report_print_doubts(const Report *report, FILE *stream);

#endif
