/* Text for the commands of a study. All of it lasts until the tool ends, and is never freed. */
#ifndef NSPT_STUDY_WORDS_H
#define NSPT_STUDY_WORDS_H

#include "cli/message.h"
#include "report/text.h"

/* Takes over the memory. */
void *lasting(void *memory);
const char *text(const char *format, ...) PRINTF_LIKE(1, 2);

/* What blanks separate; there may be none. */
Strings words_of(const char *list);
const char *joined(Strings words, const char *separator);
const char *commas(const char *list);
bool has_word(const char *list, const char *word);

/* " --NAME VALUE", or "" for an empty value or the `usual` one. */
const char *option(const char *name, const char *value, const char *usual);
/* As one word of the shell. */
const char *quoted(const char *word);

/* Whether the extended regular expression matches the whole word. */
bool matches(const char *word, const char *pattern);

#endif
