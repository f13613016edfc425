#include "exchange/gridlog.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "files/lines.h"

const char *parse_grid(const char *text, int extent[4])
{
    char *list = xstrdup(text);
    for (char *c = list; (c = strpbrk(c, ". "));)
        *c = 'x';
    int theirs[4];
    bool good = !parse_extents(list, theirs);
    free(list);
    for (int mu = 0; good && mu < 4; mu++)
        extent[mu] = theirs[(mu + 1) % 4];
    return good ? NULL : "four extents with time first, such as 16.8.8.8";
}

typedef struct {
    LineReader lines;
    GridLog log;
    int64_t first; /* the checkpoint that the first job began from; a fresh field is number -1 */
    int jobs;
} Reading;

static _Noreturn void refuse(const Reading *reading, const char *expected)
{
    cli_fail("%s:%" PRId64
             ": this should be %s; leave out --log, and describe the run with options",
             reading->lines.file, reading->lines.number, expected);
}

static void require(const Reading *reading, const char *expected)
{
    if (expected)
        refuse(reading, expected);
}

/* The next line without the blanks around it, or NULL at the end. */
static char *next_line(Reading *reading)
{
    char *text = lines_next_or_fail(&reading->lines);
    if (!text)
        return NULL;
    text += strspn(text, " ");
    for (char *end = text + strlen(text); end > text && end[-1] == ' ';)
        *--end = '\0';
    return text;
}

/* What follows the label that starts the line, or NULL if another does. */
static char *after(char *line, const char *label)
{
    size_t length = strlen(label);
    return line && strncmp(line, label, length) == 0 ? line + length + strspn(line + length, " =")
                                                     : NULL;
}

/* Adds the keys of one line, which must not differ from those of an earlier job. */
static void learn(Reading *reading, Header *keys)
{
    for (size_t i = 0; i < keys->count; i++) {
        const HeaderEntry *entry = &keys->entry[i];
        const char *earlier = header_get(&reading->log.header, entry->key);
        if (earlier && !header_values_agree(entry->key, earlier, entry->value))
            cli_fail("%s:%" PRId64 ": %s changes here from %.100s to %.100s; split the sweeps, and "
                     "import the parts without --log",
                     reading->lines.file, reading->lines.number, entry->key, earlier, entry->value);
        header_set(&reading->log.header, entry->key, "%s", entry->value);
    }
    header_free(keys);
}

/* The whole number that starts the text. */
static int64_t leading_number(const Reading *reading, const char *text)
{
    char *end = NULL;
    int64_t number = strtoll(text, &end, 10);
    if (end == text || number < 0 || number > INT32_MAX)
        refuse(reading, "a whole number");
    return number;
}

/* One number, or a series in g as in P<5>{0,0,-2.6,0,0}. Ours is in g^2. */
static void read_mass(Reading *reading, Header *keys)
{
    char *line = next_line(reading);
    if (!line)
        refuse(reading, "followed by the mass");
    char *list = strchr(line, '{') ? strchr(line, '{') + 1 : line;
    list[strcspn(list, "}")] = '\0';
    RealList mass;
    require(reading, parse_real_list(list, &mass));
    size_t count = 1;
    for (size_t k = 0; k < mass.count; k++) {
        if (mass.item[k] != 0 && k % 2 == 1)
            refuse(reading, "a mass with even powers of g alone");
        if (mass.item[k] != 0)
            count = k / 2 + 1;
    }
    for (size_t n = 0; n < count; n++)
        mass.item[n] = mass.item[2 * n];
    header_set_reals(keys, "mass", mass.item, count);
}

static void read_fermions(Reading *reading, char *text, Header *keys)
{
    const char *flavours = after(text, "Nf");
    header_set(keys, "fermions", "%s",
               !flavours                   ? "none"
               : strstr(text, "staggered") ? "staggered"
                                           : "wilson");
    header_set(keys, "nf", "%" PRId64, flavours ? leading_number(reading, flavours) : 0);
    if (!flavours)
        return;
    read_mass(reading, keys);
    const char *phases =
        after(next_line(reading), "and boundary phases") ? next_line(reading) : NULL;
    if (!phases || !strstr(phases, "(-1,0) (1,0) (1,0) (1,0)"))
        refuse(reading, "the phases of fermions that are antiperiodic in direction 0 alone");
}

static void read_keys(Reading *reading, char *line, Header *keys)
{
    char *text = NULL;
    if ((text = after(line, "ORDERS:"))) {
        reading->jobs++;
        header_set(keys, "order", "%" PRId64, leading_number(reading, text) / 2);
    } else if ((text = after(after(line, "GAUGE GROUP:"), "SU("))) {
        header_set(keys, "nc", "%" PRId64, leading_number(reading, text));
    } else if ((text = after(line, "FERMIONS:"))) {
        read_fermions(reading, text, keys);
    } else if (after(line, "FERMION ACTION:") && strstr(line, "Adjoint")) {
        header_set(keys, "representation", "adjoint");
    } else if ((text = after(after(line, "TWISTED BC:"), "directions"))) {
        int twist = 0;
        if (parse_choice(text, "1 2|1 2 3", &twist))
            refuse(reading, "a twist in directions 1 2, or 1 2 3");
        header_set(keys, "twist", "%s", twist ? "xyz" : "xy");
    } else if ((text = after(line, "LATTICE:"))) {
        int extent[4];
        require(reading, parse_grid(text, extent));
        header_set_extents(keys, "lattice", extent);
    } else if ((text = after(line, "Integrator:"))) {
        header_set(keys, "integrator", "%s", strcmp(text, "Euler") == 0 ? "euler" : "rk2");
    } else if ((text = after(line, "rng seeds:"))) {
        header_set(keys, "seed", "%" PRIu64, (uint64_t)XXH64(text, strlen(text), 0));
    } else if ((text = after(line, "tau "))) {
        double tau = 0;
        require(reading, parse_real(text, &tau));
        header_set_real(keys, "tau", tau);
    }
}

GridLog gridlog_read(const char *path)
{
    FILE *stream = input_open(path);
    Reading reading = {.lines = lines_open(stream, path), .first = -1};
    reading.log.header.origin = xstrdup(path);
    for (char *line = NULL; (line = next_line(&reading));) {
        const char *start = after(line, "starting from:");
        const char *saved = after(strstr(line, "Configuration "), "Configuration");
        if (start && reading.jobs == 1)
            reading.first = leading_number(&reading, start);
        if (saved && strstr(saved, " saved"))
            reading.log.sweeps = leading_number(&reading, saved) - reading.first;
        Header keys = {0};
        read_keys(&reading, line, &keys);
        learn(&reading, &keys);
    }
    if (reading.jobs == 0 || !header_get(&reading.log.header, "tau"))
        cli_fail("%s: this is not a log of GridNSPT, for it lacks ORDERS or tau", path);
    lines_close(&reading.lines);
    input_close(stream);
    return reading.log;
}
