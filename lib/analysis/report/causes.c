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

static char *remedy_with_hint(const char *remedy, const char *tag, const Strings *hints)
{
    const char *hint = NULL;
    for (size_t i = 0; i < hints->count && *remedy; i++) {
        const char *colon = strstr(hints->item[i], ": ");
        Strings words = strings_split(hints->item[i], " :");
        for (size_t w = 0; colon && hints->item[i][0] != '#' && w < words.count; w++)
            hint = strcmp(words.item[w], tag) == 0 ? colon + 2 : hint;
        strings_free(&words);
    }
    return hint ? xprintf("%s (see %s)", remedy, hint) : xstrdup(remedy);
}

static Cause *cause_of(Causes *causes, const char *tag)
{
    for (size_t c = 0; c < causes->count; c++)
        if (strcmp(causes->item[c].tag, tag) == 0)
            return &causes->item[c];
    causes->item = xgrow(causes->item, causes->count, sizeof *causes->item);
    causes->item[causes->count] = (Cause){.tag = xstrdup(tag)};
    return &causes->item[causes->count++];
}

static void add_warning(Causes *causes, const char *line, char *text, const Strings *hints)
{
    const char *tag = cut_last(text, " [", ']'), *grade = cut_last(text, " (severity ", ')');
    const double severity = grade ? strtod(grade, NULL) : 0;
    Cause *cause = cause_of(causes, tag ? tag : text);
    strings_add(&cause->lines, line);
    if (cause->cause && severity <= cause->severity)
        return;
    char *semicolon = strrchr(text, ';');
    if (semicolon)
        *semicolon++ = '\0';
    free(cause->cause);
    free(cause->remedy);
    cause->cause = xstrdup(text);
    cause->remedy =
        remedy_with_hint(semicolon ? semicolon + strspn(semicolon, " ") : "", cause->tag, hints);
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
    strings_free(&hint);
    strings_free(&lines);
    return causes;
}

void causes_free(Causes *causes)
{
    for (Cause *cause = causes->item; cause && cause < causes->item + causes->count; cause++) {
        free(cause->tag);
        free(cause->cause);
        free(cause->remedy);
        strings_free(&cause->lines);
    }
    free(causes->item);
    *causes = (Causes){0};
}
