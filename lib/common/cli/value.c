#include "cli/value.h"

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* The scanners return the end of the number that starts the text, or NULL if none does. */
static const char *scan_integer(const char *text, int64_t *value)
{
    if (strspn(text + (*text == '-' || *text == '+'), DIGITS) == 0)
        return NULL;
    char *end = NULL;
    errno = 0;
    *value = strtoll(text, &end, 10);
    return errno ? NULL : end;
}

static const char *scan_real(const char *text, double *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtod(text, &end);
    bool is_decimal = end > text && strspn(text, DIGITS "+-.eE") >= (size_t)(end - text);
    bool underflows = errno == ERANGE && *value == 0;
    return is_decimal && isfinite(*value) && !underflows ? end : NULL;
}

/* The number of items, which go to the one array that is given; 0 if the text is no such list. */
static size_t scan_list(const char *text, size_t most, int64_t *integers, double *reals)
{
    for (size_t i = 0; i < most; i++) {
        text = integers ? scan_integer(text, &integers[i]) : scan_real(text, &reals[i]);
        if (text && !*text)
            return i + 1;
        if (!text || *text++ != ',')
            break;
    }
    return 0;
}

const char *parse_integer(const char *text, int64_t *value)
{
    int64_t number = 0;
    if (scan_list(text, 1, &number, NULL) == 0)
        return "a whole number";
    *value = number;
    return NULL;
}

const char *parse_unsigned(const char *text, uint64_t *value)
{
    errno = 0;
    uint64_t number = strtoull(text, NULL, 10);
    if (errno || !*text || text[strspn(text, DIGITS)])
        return "a whole number from 0 to 18446744073709551615";
    *value = number;
    return NULL;
}

const char *parse_real(const char *text, double *value)
{
    double number = 0;
    if (scan_list(text, 1, NULL, &number) == 0)
        return "a finite number such as 0.05 or 5e-2";
    *value = number;
    return NULL;
}

const char *parse_integer_list(const char *text, IntegerList *list)
{
    IntegerList found = {0};
    found.count = scan_list(text, MAX_LIST, found.item, NULL);
    if (found.count > 0)
        *list = found;
    return found.count > 0 ? NULL : "whole numbers with commas between them, 1024 at most";
}

const char *parse_real_list(const char *text, RealList *list)
{
    RealList found = {0};
    found.count = scan_list(text, MAX_LIST, NULL, found.item);
    if (found.count > 0)
        *list = found;
    return found.count > 0 ? NULL : "finite numbers with commas between them, 1024 at most";
}

const char *parse_extents(const char *text, int extent[4])
{
    int64_t found[4];
    for (int count = 1; count <= 4; count++) {
        text = scan_integer(text, &found[count - 1]);
        if (!text || found[count - 1] < 2 || found[count - 1] > MAX_EXTENT)
            break;
        if (!*text && (count == 1 || count == 4)) {
            for (int mu = 0; mu < 4; mu++)
                extent[mu] = (int)found[mu % count];
            return NULL;
        }
        if (*text++ != 'x')
            break;
    }
    return "one extent or four, such as 8 or 8x8x8x16, each from 2 to 1024";
}

const char *parse_sides(const char *text, int side[2])
{
    int64_t found[2];
    for (int i = 0; i < 2; i++) {
        text = scan_integer(text, &found[i]);
        if (!text || found[i] < 1 || found[i] > MAX_EXTENT || *text++ != (i == 0 ? 'x' : '\0'))
            return "two sides from 1 to 1024, as in 2x3";
    }
    side[0] = (int)found[0];
    side[1] = (int)found[1];
    return NULL;
}

const char *parse_choice(const char *text, const char *choices, int *index)
{
    const char *choice = choices;
    for (int i = 0; *choice; i++) {
        size_t length = strcspn(choice, "|");
        if (strlen(text) == length && strncmp(text, choice, length) == 0) {
            *index = i;
            return NULL;
        }
        choice += length + (choice[length] == '|');
    }
    return choices;
}
