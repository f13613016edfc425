#include "theory/ratio.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Passes over blanks, and then over the word if it is next. */
static bool take(const char **text, const char *word)
{
    *text += strspn(*text, " \t");
    const bool found = strncmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

/* Adds terms such as - 0.152 g0^4 to the coefficients of 1/beta. */
static bool read_polynomial(const char **text, double nc, double coefficient[MAX_ORDER + 1])
{
    const bool bracket = take(text, "(");
    for (bool first = true;; first = false) {
        double value = take(text, "-") ? -1 : take(text, "+") || first ? 1 : 0;
        if (value == 0)
            return !bracket || take(text, ")");
        const char *start = *text += strspn(*text, " \t");
        if (isdigit((unsigned char)*start) || *start == '.')
            value *= strtod(start, (char **)text);
        const bool number = *text > start, times = number && take(text, "*");
        long power = 0;
        if (take(text, "g0^") || take(text, "g^"))
            power = isdigit((unsigned char)**text) ? strtol(*text, (char **)text, 10) : -1;
        else if (times || !number)
            return false;
        if (power < 0 || power % 2 != 0 || power / 2 > MAX_ORDER)
            return false;
        coefficient[power / 2] += value * pow(2 * nc, (double)power / 2);
        if (!bracket && !first && (*text)[strspn(*text, " \t")] == '/')
            return false;
    }
}

const char *parse_ratio(const char *text, double nc, size_t terms, RealList *series)
{
    double above[MAX_ORDER + 1] = {0}, below[MAX_ORDER + 1] = {0};
    bool valid = read_polynomial(&text, nc, above);
    if (take(&text, "/"))
        valid = valid && text[strspn(text, " \t")] == '(' && read_polynomial(&text, nc, below);
    else
        below[0] = 1;
    *series = (RealList){1, {0}};
    for (size_t n = 0; n < terms; n++) {
        for (size_t k = 1; k <= n; k++)
            above[n] -= below[k] * series->item[n - k];
        series->item[n] = above[n] / below[0];
        series->count = series->item[n] != 0 ? n + 1 : series->count;
        valid = valid && isfinite(series->item[n]);
    }
    return valid && !text[strspn(text, " \t")] ? NULL
                                               : "a polynomial in g0^2, or a ratio such as (1 - "
                                                 "0.6 g0^2 - 0.1 g0^4)/(1 - 0.9 g0^2)";
}
