#include "report/text.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "files/lines.h"

void strings_add(Strings *strings, const char *text)
{
    strings->item = (char **)xgrow((void *)strings->item, strings->count, sizeof *strings->item);
    strings->item[strings->count++] = xstrdup(text);
}

Strings strings_read(const char *path)
{
    Strings lines = {0};
    if (!path)
        return lines;
    FILE *stream = input_open(path);
    LineReader reader = lines_open(stream, input_name(path));
    for (const char *line; (line = lines_next_or_fail(&reader));)
        strings_add(&lines, line);
    lines_close(&reader);
    input_close(stream);
    return lines;
}

Strings strings_split(const char *line, const char *separators)
{
    Strings cells = {0};
    char *copy = xstrdup(line);
    for (char *rest = copy; rest;)
        strings_add(&cells, strsep(&rest, separators));
    free(copy);
    return cells;
}

bool strings_have(const Strings *strings, const char *text)
{
    for (size_t i = 0; i < strings->count; i++)
        if (strcmp(strings->item[i], text) == 0)
            return true;
    return false;
}

void strings_free(Strings *strings)
{
    for (size_t i = 0; i < strings->count; i++)
        free(strings->item[i]);
    free((void *)strings->item);
    *strings = (Strings){0};
}
