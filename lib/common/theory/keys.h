/* The table of header keys, and the ways in which headers are compared and joined by it.
 *
 * A row gives a key's name, its class, and what a header without it means. A tool names the classes
 * that must agree for its purpose, and never a list of keys. nspt-formats(5) has the meanings. */
#ifndef NSPT_THEORY_KEYS_H
#define NSPT_THEORY_KEYS_H

#include "table/columns.h"

typedef enum {
    KEY_THEORY = 1,     /* the action and the fermions */
    KEY_BOX = 2,        /* the lattice and its boundary conditions */
    KEY_OBSERVABLE = 4, /* what was measured, and in which powers it is expanded */
    KEY_DYNAMICS = 8,   /* the chain's step: it sets the bias in tau, but not the limit tau = 0 */
    KEY_TAU = 16,       /* the size of that step */
    KEY_RUN = 32,       /* tells one chain from another with the same averages */
    KEY_NOTE = 64,      /* a record of how the table was made */
    KEY_UNKNOWN = 128,  /* not in the table, so it may mean anything; both headers have it */
    KEY_LONE = 256,     /* the same, but one header lacks it */

    /* What the averages at tau = 0 depend on, and what those at any one tau do. */
    KEYS_LIMIT = KEY_THEORY | KEY_BOX | KEY_OBSERVABLE | KEY_UNKNOWN | KEY_LONE,
    KEYS_BIAS = KEYS_LIMIT | KEY_DYNAMICS,
    /* What makes a chain the one that it is. */
    KEYS_CHAIN = KEYS_BIAS | KEY_TAU | KEY_RUN,
} KeyClass;

/* The value of a key, or what its absence means, or NULL if that is not known. */
const char *key_value(const Header *header, const char *name);
/* Whether that value is known, and agrees with this one. */
bool key_is(const Header *header, const char *name, const char *value);

/* For a header whose quark has been changed from that of the record's fields: sets sea-NAME for
 * each parameter in which a sea now differs from it. */
void keys_keep_sea(Header *header, const Header *record);

/* The first key of these classes in which the headers differ, or NULL. A key of the table whose
 * value one header leaves unknown is no difference, except among KEYS_CHAIN: a chain goes on only
 * if all is known to agree. */
const char *keys_difference(const Header *a, const Header *b, unsigned classes);
/* These name that key, both origins and both values. */
void keys_require_same(const Header *a, const Header *b, unsigned classes);
void keys_warn_of_difference(const Header *a, const Header *b, unsigned classes);

/* Fails if the header contradicts a list such as "lattice=8 mass=0,-2". An empty value is no claim.
 */
void keys_expect(const Header *header, const char *list);

/* What two results depend on: KEYS_LIMIT, and if either is at a finite tau, that and the dynamics.
 */
unsigned keys_of_results(const Header *a, const Header *b);

/* Copies the keys of these classes that source has: in the order of the table, then unknown ones.
 */
void keys_copy(Header *header, const Header *source, unsigned classes);

/* A new header with the keys of these classes that any of the tables has, and the origin of the
 * first. Fails if two tables differ in one. */
Header keys_join(const char *kind, const TableList *tables, unsigned classes);

/* Makes the header that of a result which depends on both it and the other. Where keys_of_results
 * differ, the value becomes "mixed(X,Y)", which agrees with neither. Other keys stay only if both
 * have them, with one value. */
void keys_combine(Header *header, const Header *other);

#endif
