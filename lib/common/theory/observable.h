/* What the header of a series says that the series is. Row n multiplies x^(n + k), where x is named
 * by the key "coupling" and k by "first-power". Without them it is (1/beta)^(n + 1). */
#ifndef NSPT_THEORY_OBSERVABLE_H
#define NSPT_THEORY_OBSERVABLE_H

#include "theory/keys.h"

/* 1/beta, g0^2 = 2 Nc/beta and alpha = g0^2/(4 pi), and the alpha of the MS-bar scheme at the scale
 * a mu that the key "msbar-scale" gives: one for all members of a joint series, or one for each. */
typedef enum { COUPLING_BETA, COUPLING_G2, COUPLING_ALPHA, COUPLING_MSBAR } Coupling;
#define COUPLING_NAMES "beta|g2|alpha|msbar"

/* The name of a member of a joint series consists of these, and begins with a letter. */
#define MEMBER_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_"

enum {
    DIMENSION_UNKNOWN = 0,
    DIMENSION_SELF_ENERGY = 1,
    DIMENSION_CRITICAL_MASS = 2,
    DIMENSION_PLAQUETTE = 4
};

/* These two fail on a malformed key. The critical mass and the bilinears have k = 0 without
 * saying so. */
Coupling observable_coupling(const Header *header);
int observable_first_power(const Header *header);

/* x over 1/beta, at the lowest order. */
double coupling_scale(Coupling coupling, double nc);

/* Fail unless x is 1/beta, and unless row n multiplies (1/beta)^(n + 1). */
void observable_require_beta(const Header *header);
void observable_require_standard(const Header *header);

/* The key "observable", or "plaquette". */
const char *observable_name(const Header *header);

/* The members of the observable "bilinears": the critical mass, then Z_V, Z_A and Z_P/Z_S less 1.
 */
enum { BILINEAR_MEMBERS = 4 };
extern const char *const bilinear_members[BILINEAR_MEMBERS];

/* The place of a name in the key "members", or with no such key 0 if it is the prefix; else -1. */
int observable_member(const Header *header, const char *name);

/* For a header whose prefix or members have just been chosen. If that leaves only the mass of the
 * bilinears, the observable becomes the critical mass. */
void observable_narrow(Header *header);

/* The dimension of the first power correction in the observable's OPE. It sets both the effect of a
 * finite volume and the leading renormalon. */
int observable_dimension(const Header *header);

/* Whether it is the plaquette of the links themselves, neither flowed nor smeared. */
bool is_thin_plaquette(const Header *header);

#endif
