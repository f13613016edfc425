#include "theory/keys.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/alloc.h"
#include "cli/value.h"

/* Every form takes numbers as numbers. A series in 1/beta may also omit its last zeros. */
typedef enum { FORM_PLAIN, FORM_EXTENTS, FORM_SERIES } Form;

typedef struct {
    const char *name;
    KeyClass class;
    const char *if_absent;                  /* NULL if that is not known, or depends on the rest */
    const char *(*implied)(const Header *); /* then this says how */
    Form form;
    const char *plural;        /* for messages */
    const char *sea, *valence; /* each of a quark's two keys names the other */
} Key;

static const char *limit_of_lattices(const Header *header)
{
    return header_get(header, "lattices") ? "infinite" : NULL;
}

static const char *no_flavours(const Header *header)
{
    return key_is(header, "fermions", "none") ? "0" : NULL;
}

static const char *usual_first_power(const Header *header)
{
    const bool of_modes =
        key_is(header, "observable", "critical-mass") || key_is(header, "observable", "bilinears");
    return of_modes ? "0" : "1";
}

/* A parameter of the quark. The sea has the same, unless the key sea-NAME says otherwise. */
// clang-format off
#define QUARK(name, ...) {name, KEY_THEORY, __VA_ARGS__, .sea = "sea-" name}
// clang-format on

static const Key theory_keys[] = {
    {"lattice", KEY_BOX, .implied = limit_of_lattices, .form = FORM_EXTENTS},
    {"nc", .class = KEY_THEORY},
    {"twist", .class = KEY_BOX},
    {"gauge-action", KEY_THEORY, .if_absent = "wilson"},
    {"fermions", .class = KEY_THEORY},
    QUARK("representation", .if_absent = "fundamental"),
    {"nf", KEY_THEORY, .implied = no_flavours},
    QUARK("mass", .form = FORM_SERIES),
    QUARK("csw", .if_absent = "0", .form = FORM_SERIES),
    QUARK("stout", .if_absent = "none"),
};

static const Key other_keys[] = {
    {"observable", KEY_OBSERVABLE, .if_absent = "plaquette"},
    {"loop", .class = KEY_OBSERVABLE},
    {"loop-stout", KEY_OBSERVABLE, .if_absent = "none"},
    {"theta", .class = KEY_OBSERVABLE},
    {"flow-time", KEY_OBSERVABLE, .if_absent = "0"},
    {"flow-step", .class = KEY_OBSERVABLE},
    {"prefix", KEY_OBSERVABLE, .if_absent = "p"},
    {"members", .class = KEY_OBSERVABLE},
    {"coupling", KEY_OBSERVABLE, .if_absent = "beta"},
    {"msbar-scale", .class = KEY_OBSERVABLE},
    {"first-power", KEY_OBSERVABLE, .implied = usual_first_power},
    {"quantity", .class = KEY_OBSERVABLE},
    {"xi", .class = KEY_OBSERVABLE},

    {"order", .class = KEY_RUN},
    {"tau", KEY_TAU, .if_absent = "0"},
    {"alpha", .class = KEY_RUN},
    {"drift", KEY_DYNAMICS, "plain", .plural = "drifts"},
    {"integrator", KEY_DYNAMICS, "euler", .plural = "integrators"},
    {"clock", KEY_DYNAMICS, "0", .form = FORM_SERIES},
    {"sea-every", KEY_DYNAMICS, .if_absent = "1"},
    {"sea-phase", KEY_RUN, .if_absent = "0"},
    {"damp-every", KEY_RUN, .if_absent = "1"},
    {"twin", KEY_RUN, .if_absent = "1"},
    {"project-every", .class = KEY_RUN},
    {"seed", .class = KEY_RUN},
    {"start-step", .class = KEY_RUN},
    {"start-time", .class = KEY_RUN},
    {"block", KEY_RUN, .if_absent = "1"},
};

/* The keys of the class KEY_NOTE, which need nothing but a name. */
// clang-format off
static const char *const notes[] = {
    /* Remarks of the user's. */
    "source", "note", "comment", "title", "description", "author", "date", "host", "machine",
    /* Files and fields. */
    "columns", "step", "gauge", "from", "replica",
    /* Averages, and the fit in tau. */
    "replicas", "slow-time", "signal-lost", "taus", "parent-taus", "times", "degree", "powers", "cost", "bias",
    /* Plans. */
    "warm-up",
    /* The fit in 1/L. */
    "lattices", "dimensions", "beta-terms", "model", "chi2dof", "dof", "resolved", "fixed",
    /* Algebra. */
    "correlations", "cross-covariance",
    /* Sums, the chiral limit and the condensate. */
    "rule", "samples", "bootstrap-seed", "recipe", "max-degree", "threshold", "cg-error",
    "cg-terms",
    "beta-min", "beta-max", "weights", "not-known", "expect", "controls",
    /* The critical mass. */
    "tau-degree", "extrapolate", "subsets", "fit-bias", "next-mass",
};
// clang-format on

enum {
    THEORY_KEYS = sizeof theory_keys / sizeof *theory_keys,
    SEA_END = 2 * THEORY_KEYS,
    KEYS = SEA_END + sizeof other_keys / sizeof *other_keys
};

/* The keys of the theory come twice, the second time with the sea's in place of the quark's. */
static Key row(size_t k)
{
    const Key key = k < SEA_END ? theory_keys[k % THEORY_KEYS] : other_keys[k - SEA_END];
    return k >= THEORY_KEYS && key.sea
               ? (Key){key.sea, key.class, .form = key.form, .valence = key.name}
               : key;
}

static Key find(const char *name)
{
    for (size_t k = 0; k < KEYS; k++)
        if (strcmp(row(k).name, name) == 0)
            return row(k);
    for (size_t k = 0; k < sizeof notes / sizeof *notes; k++)
        if (strcmp(notes[k], name) == 0)
            return (Key){name, .class = KEY_NOTE};
    return (Key){name, .class = KEY_UNKNOWN};
}

KeyRole header_key_role(const char *key)
{
    const KeyClass class = find(key).class;
    return class == KEY_NOTE ? ROLE_REMARK : class == KEY_UNKNOWN ? ROLE_UNKNOWN : ROLE_DEFINING;
}

bool header_values_agree(const char *key, const char *a, const char *b)
{
    if (strcasecmp(a, b) == 0)
        return true;
    uint64_t whole[2];
    if (!parse_unsigned(a, &whole[0]) && !parse_unsigned(b, &whole[1]))
        return whole[0] == whole[1]; /* seeds do not fit a double */
    const Form form = find(key).form;
    int extent[2][4];
    if (form == FORM_EXTENTS)
        return !parse_extents(a, extent[0]) && !parse_extents(b, extent[1]) &&
               memcmp(extent[0], extent[1], sizeof extent[0]) == 0;
    RealList x;
    RealList y;
    if (parse_real_list(a, &x) || parse_real_list(b, &y))
        return false;
    for (size_t i = 0; i < x.count || i < y.count; i++)
        if ((i < x.count ? x.item[i] : 0) != (i < y.count ? y.item[i] : 0))
            return false;
    return x.count == y.count || form == FORM_SERIES;
}

const char *key_value(const Header *header, const char *name)
{
    Key key = find(name);
    if (key.valence && !header_get(header, name))
        key = find(key.valence);
    if (header_get(header, key.name))
        return header_get(header, key.name);
    return key.implied ? key.implied(header) : key.if_absent;
}

bool key_is(const Header *header, const char *name, const char *value)
{
    const char *own = key_value(header, name);
    return own && header_values_agree(name, own, value);
}

void keys_keep_sea(Header *header, const Header *record)
{
    for (const Key *key = theory_keys; key < theory_keys + THEORY_KEYS; key++) {
        const char *sea = key->sea ? key_value(record, key->sea) : NULL;
        if (sea && !key_is(record, "fermions", "none") && !key_is(header, key->name, sea))
            header_set(header, key->sea, "%s", sea);
    }
}

static const char *shown(const Header *header, const char *name)
{
    const char *value = key_value(header, name);
    return value ? value : "(none)";
}

/* A key that neither header has differs only if the one that implies it does. */
static bool differs(const Header *a, const Header *b, const char *name, unsigned classes)
{
    if (!header_get(a, name) && !header_get(b, name))
        return false;
    const KeyClass class = find(name).class;
    const char *x = key_value(a, name), *y = key_value(b, name);
    if (x && y)
        return (classes & class) && !header_values_agree(name, x, y);
    return class == KEY_UNKNOWN ? classes & KEY_LONE : classes == KEYS_CHAIN && (classes & class);
}

/* Name i among those of the table, then of a, then of b. NULL after the last. */
static const char *name_at(const Header *a, const Header *b, size_t i)
{
    if (i < KEYS)
        return row(i).name;
    if (i - KEYS < a->count)
        return a->entry[i - KEYS].key;
    return i - KEYS - a->count < b->count ? b->entry[i - KEYS - a->count].key : NULL;
}

const char *keys_difference(const Header *a, const Header *b, unsigned classes)
{
    const char *name = NULL;
    for (size_t i = 0; (name = name_at(a, b, i)) && !differs(a, b, name, classes);)
        i++;
    return name;
}

/* Describes the difference, if there is one. */
static bool agree(const Header *a, const Header *b, unsigned classes, Error *error)
{
    const char *name = keys_difference(a, b, classes);
    if (!name)
        return true;
    const Key key = find(name);
    const char *x = shown(a, name), *y = shown(b, name);
    if (key.plural)
        return error_set(error,
                         "%s and %s come from different %s, %.60s and %.60s, whose errors in tau "
                         "differ; treat them separately",
                         header_origin(a), header_origin(b), key.plural, x, y);
    return error_set(error, "%s has %s = %.100s but %s has %s = %.100s; %s", header_origin(a), name,
                     x, header_origin(b), name, y,
                     key.class == KEY_UNKNOWN
                         ? "nspt does not know this key, so it may name another theory; if it is "
                           "only a remark, write a colon for its equals sign"
                     : key.class & (KEY_DYNAMICS | KEY_TAU)
                         ? "their errors in tau differ, so treat them separately"
                         : "these are different theories, schemes or observables, so treat them "
                           "separately");
}

void keys_require_same(const Header *a, const Header *b, unsigned classes)
{
    Error error;
    if (!agree(a, b, classes, &error))
        cli_fail("%s", error.text);
}

void keys_warn_of_difference(const Header *a, const Header *b, unsigned classes)
{
    Error error;
    if (!agree(a, b, classes, &error))
        cli_warn(TAG("other-theory"), "%s", error.text);
}

void keys_expect(const Header *header, const char *list)
{
    char *copy = xstrdup(list), *rest = NULL;
    for (char *name = strtok_r(copy, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(name, '=');
        if (!value || value == name)
            cli_usage_error("'%s' is not of the form KEY=VALUE, as in lattice=8", name);
        *value++ = '\0';
        const bool may_be_so = !key_value(header, name) && find(name).class != KEY_UNKNOWN;
        if (*value && !may_be_so && !key_is(header, name, value))
            cli_fail("%s has %s = %.100s, not the expected %.100s; correct the label, or give "
                     "another file",
                     header_origin(header), name, shown(header, name), value);
    }
    free(copy);
}

unsigned keys_of_results(const Header *a, const Header *b)
{
    return key_is(a, "tau", "0") && key_is(b, "tau", "0") ? KEYS_LIMIT : KEYS_BIAS | KEY_TAU;
}

void keys_copy(Header *header, const Header *source, unsigned classes)
{
    const char *name = NULL;
    for (size_t i = 0; (name = name_at(source, &(Header){0}, i)); i++)
        if (header_get(source, name) && (classes & find(name).class))
            header_set(header, name, "%s", header_get(source, name));
}

/* Two tables may each agree with a third that lacks a key, so each is held to all before it. */
Header keys_join(const char *kind, const TableList *tables, unsigned classes)
{
    Header all = header_new(kind);
    all.origin = xstrdup(tables->table[0].header.origin);
    for (size_t i = 0; i < tables->count; i++) {
        const Header *header = &tables->table[i].header;
        const bool in_doubt = keys_difference(&all, header, classes);
        for (size_t j = 0; j < i && in_doubt; j++)
            keys_require_same(&tables->table[j].header, header, classes);
        keys_copy(&all, header, classes);
    }
    return all;
}

void keys_combine(Header *header, const Header *other)
{
    Header own = header_copy(header);
    const unsigned classes = keys_of_results(&own, other);
    const char *name = NULL;
    for (size_t i = 0; (name = name_at(&own, other, i)); i++) {
        const char *value = header_get(other, name);
        if (differs(&own, other, name, classes))
            header_set(header, name, MIXED "%.1000s,%.1000s)", shown(&own, name),
                       shown(other, name));
        else if (!value || !key_is(&own, name, value))
            header_remove(header, name);
    }
    header_free(&own);
}
