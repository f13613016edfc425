#include "theory/name.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/alloc.h"
#include "theory/keys.h"

enum { NAME_SIZE = 256 };

/* Adds nothing if there is no word. */
static void append(char name[NAME_SIZE], const char *before, const char *word, const char *after)
{
    const size_t length = strlen(name);
    if (word)
        snprintf(name + length, NAME_SIZE - length, "%s%.20s%s", before, word, after);
}

char *theory_name(const Header *header)
{
    char name[NAME_SIZE] = "";
    const bool pure = key_is(header, "nf", "0");
    append(name, pure ? "pure SU(" : "SU(", header_get(header, "nc"), ")");
    if (*name && !key_is(header, "gauge-action", "wilson"))
        append(name, header_get(header, "gauge-action")[0] == '-' ? ", c1 " : ", ",
               header_get(header, "gauge-action"), "");
    if (*name && !pure && (header_get(header, "nf") || header_get(header, "fermions"))) {
        append(name, ",", "", "");
        append(name, " ", header_get(header, "nf"), "");
        if (!key_is(header, "sea-representation", "fundamental"))
            append(name, " ", key_value(header, "sea-representation"), "");
        if (!key_is(header, "sea-stout", "none"))
            append(name, " stout(", key_value(header, "sea-stout"), ")");
        append(name, " ",
               !key_is(header, "sea-csw", "0")        ? "clover"
               : key_is(header, "fermions", "wilson") ? "Wilson"
                                                      : header_get(header, "fermions"),
               "");
        append(name, " ", "flavour", key_is(header, "nf", "1") ? "" : "s");
        /* A mass with several terms is a counterterm. */
        const char *mass = key_value(header, "sea-mass");
        if (mass && !strchr(mass, ',') && !key_is(header, "sea-mass", "0"))
            append(name, ", mass ", mass, "");
    }
    for (char *c = name; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr(" .,()+-", *c))
            *c = '?';
    return xstrdup(name);
}
