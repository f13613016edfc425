/* The lines of a text file, and the cells of a line. */
#ifndef NSPT_REPORT_TEXT_H
#define NSPT_REPORT_TEXT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t count;
    char **item;
} Strings;

/* NULL gives no lines, and "-" is standard input. */
Strings strings_read(const char *path);
/* At least one item, which may be empty. */
Strings strings_split(const char *line, const char *separators);
/* Appends a copy. */
void strings_add(Strings *strings, const char *text);
bool strings_have(const Strings *strings, const char *text);
void strings_free(Strings *strings);

#endif
