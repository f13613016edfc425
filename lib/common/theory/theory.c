#include "theory/theory.h"

#include <string.h>
#include <strings.h>

void header_set_choice(Header *header, const char *key, const char *names, int index)
{
    for (; index > 0; index--)
        names = strchr(names, '|') + 1;
    header_set(header, key, "%.*s", (int)strcspn(names, "|"), names);
}

int header_choice(const Header *header, const char *key, const char *names)
{
    const char *value = header_get(header, key);
    for (int index = 0;; index++) {
        const size_t length = strcspn(names, "|");
        if (!value || (strlen(value) == length && strncasecmp(value, names, length) == 0))
            return index;
        if (!names[length])
            return -1;
        names += length + 1;
    }
}

Twist header_twist(const Header *header)
{
    const int twist = header_choice(header, "twist", TWIST_NAMES);
    if (twist < 0)
        cli_fail("%s: the twist is '%.60s'; it must be one of " TWIST_NAMES,
                 header->origin ? header->origin : "the header", header_get(header, "twist"));
    return (Twist)twist;
}

const char *twist_refusal(Twist twist, int nc)
{
    if (twist == TWIST_XYZT && nc == 2)
        return "SU(2) has only three twist matrices, so a twist in t lifts no momentum; use xyz";
    return NULL;
}

int twist_fine(Twist twist, int mu, int nx, int ny)
{
    const int fine[4] = {nx, ny, nx + ny, 2 * nx + ny};
    return mu < 2 + (int)twist ? fine[mu] : 0;
}
