#include "report/causes.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

/* If the text ends in `open`, one word and `close`, cuts that off and returns the word. */
static const char *cut_last(char *text, const char *open, char close)
{
    char *word = NULL, *end = text + strlen(text);
    for (char *at = text; (at = strstr(at, open)); at++)
        word = at + strlen(open);
    if (!word || end[-1] != close || strchr(word, ' '))
        return NULL;
    end[-1] = *(word - strlen(open)) = '\0';
    return word;
}

static Cause *cause_of(Causes *causes, const char *tag, const Strings *hints)
{
    for (size_t c = 0; c < causes->count; c++)
        if (strcmp(causes->item[c].tag, tag) == 0)
            return &causes->item[c];
    Cause cause = {.tag = xstrdup(tag)};
    for (size_t i = 0; i < hints->count && !cause.hint; i++) {
        const char *colon = strstr(hints->item[i], ": ");
        Strings words = strings_split(hints->item[i], " :");
        if (colon && hints->item[i][0] != '#' && strings_have(&words, tag)) {
            cause.hint = xstrdup(colon + 2);
            cause.rank = i + 1;
        }
        strings_free(&words);
    }
    causes->item = xgrow(causes->item, causes->count, sizeof *causes->item);
    causes->item[causes->count] = cause;
    return &causes->item[causes->count++];
}

static void add_warning(Causes *causes, const char *line, char *text, const Strings *hints)
{
    const char *tag = cut_last(text, " [", ']'), *grade = cut_last(text, " (severity ", ')');
    const double severity = grade ? strtod(grade, NULL) : 0;
    Cause *cause = cause_of(causes, tag ? tag : text, hints);
    strings_add(&cause->lines, line);
    if (cause->text && severity <= cause->severity)
        return;
    const char *tool = strstr(line, "nspt-");
    free(cause->place);
    free(cause->text);
    cause->place =
        xprintf("%.*s", tool && tool < strstr(line, "warning: ") ? (int)(tool - line) : 0, line);
    cause->text = xstrdup(text);
    cause->severity = severity;
}

Causes causes_read(const char *path, const char *hints)
{
    static const char mark[] = "warning: ";
    Causes causes = {0};
    Strings lines = strings_read(path), hint = strings_read(hints);
    for (size_t i = 0; i < lines.count; i++) {
        for (char *tab; (tab = strchr(lines.item[i], '\t'));)
            *tab = ' ';
        const char *start = strstr(lines.item[i], mark);
        char *text = start ? xstrdup(start + strlen(mark)) : NULL;
        if (text)
            add_warning(&causes, lines.item[i], text, &hint);
        free(text);
    }
    causes.hints = hint.count;
    strings_free(&hint);
    strings_free(&lines);
    return causes;
}

void causes_free(Causes *causes)
{
    for (Cause *cause = causes->item; cause && cause < causes->item + causes->count; cause++) {
        free(cause->tag);
        free(cause->place);
        free(cause->text);
        free(cause->hint);
        strings_free(&cause->lines);
    }
    free(causes->item);
    *causes = (Causes){0};
}
