/* The running coupling of SU(Nc) with Nf fundamental flavours, and what follows from it for the
 * plaquette. The coupling is alpha = Nc/(2 pi beta). */
#ifndef NSPT_OPE_RUNNING_H
#define NSPT_OPE_RUNNING_H

#include <stdint.h>

#include "io/header.h"

enum { NOT_GIVEN = -1 };

typedef struct {
    int64_t nc, nf;
} Theory;

/* Rows for a tool's table of options, for a Theory that starts as {NOT_GIVEN, NOT_GIVEN}. */
// clang-format off
#define THEORY_OPTIONS(theory) \
    {"nc", "N", "colours, if no header says", .integer = &(theory)->nc, .min = 2, .max = 1000}, \
    {"nf", "N", "flavours, if no header says", .integer = &(theory)->nf, .max = 1000}
// clang-format on

/* Fills in nc and nf from a header, where "fermions = none" means nf = 0. Fails if the header
 * contradicts a value already there. */
void theory_learn(Theory *theory, const Header *header);
/* Writes nc and nf into the header. Fails unless both are known and beta_0 is positive. */
void theory_record(Theory theory, const char *origin, Header *header);

/* 11 Nc/3 - 2 Nf/3 */
double beta0(Theory theory);
/* 34 Nc^2/3 - Nf (13 Nc/3 - 1/Nc) */
double beta1(Theory theory);

/* 1/C_G = 1 + Nc/(8 pi^2) beta_1/beta_0 / beta, for the Wilson coefficient of the condensate. */
double inverse_wilson_coefficient(Theory theory, double beta);

/* The renormalon's prediction for p_n/(n p_(n-1)): its limit Nc beta_0/(16 pi^2), and that times
 * 1 + 2 beta_1/(beta_0^2 n). */
double renormalon_limit(Theory theory);
double renormalon_ratio(Theory theory, int n);

#endif
