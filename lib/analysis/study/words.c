#include "study/words.h"

#include <regex.h>
#include <stdio.h>
#include <string.h>

#include "cli/alloc.h"

void *lasting(void *memory)
{
    static void **all;
    static size_t count;
    all = (void **)xgrow((void *)all, count, sizeof *all);
    return all[count++] = memory;
}

const char *text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *made = lasting(xvprintf(format, arguments));
    va_end(arguments);
    return made;
}

Strings words_of(const char *list)
{
    Strings words = {0, (char **)lasting(xcalloc(strlen(list) + 1, sizeof(char *)))};
    char *rest = lasting(xstrdup(list));
    while ((words.item[words.count] = strsep(&rest, " \t\r\n")))
        words.count += *words.item[words.count] != '\0';
    return words;
}

const char *joined(Strings words, const char *separator)
{
    char *all = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&all, &size);
    for (size_t i = 0; stream && i < words.count; i++)
        fprintf(stream, "%s%s", i > 0 ? separator : "", words.item[i]);
    if (!stream || fclose(stream) != 0)
        cli_fail("out of memory");
    return lasting(all);
}

const char *commas(const char *list)
{
    return joined(words_of(list), ",");
}

bool has_word(const char *list, const char *word)
{
    const Strings words = words_of(list);
    return strings_have(&words, word);
}

const char *option(const char *name, const char *value, const char *usual)
{
    return *value && strcmp(value, usual) != 0 ? text(" --%s %s", name, value) : "";
}

const char *quoted(const char *word)
{
    Strings parts = strings_split(word, "'");
    const char *safe = text("'%s'", joined(parts, "'\\''"));
    strings_free(&parts);
    return safe;
}

bool matches(const char *word, const char *pattern)
{
    regex_t regex;
    if (regcomp(&regex, text("^(%s)$", pattern), REG_EXTENDED | REG_NOSUB) != 0)
        return false;
    const bool found = regexec(&regex, word, 0, NULL, 0) == 0;
    regfree(&regex);
    return found;
}
