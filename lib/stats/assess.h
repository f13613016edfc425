/* The way from joined histories to means, with the checks and warnings that tools share. */
#ifndef NSPT_STATS_ASSESS_H
#define NSPT_STATS_ASSESS_H

#include "cli/value.h"
#include "stats/average.h"
#include "stats/join.h"

// clang-format off
#define SKIP_OPTION(variable) \
    {"skip", "auto|N[,N...]", \
     "steps to drop for each order; the last N holds for all higher ones (default auto)", \
     .text = (variable)}
#define COVARIANCE_OPTION(variable) \
    {"covariance", "paper|psd", \
     "estimate it pair by pair, or positive semidefinite (default paper)", .choice = (variable)}
#define PREFIX_OPTION(variable) \
    {"prefix", "NAME", "take the columns NAME0, NAME1, ... (default p)", .text = (variable)}
// clang-format on

/* The steps to drop for orders 0, 1, ...; none for "auto" or NULL. Fails on anything else. */
IntegerList skip_parse(const char *text);

/* The relaxation time Nc^3 L^2 / (2 pi^2 tau) of the slowest gluon, in steps, where L is the
 * largest twisted extent. 0 if the header lacks the lattice or tau is 0. */
double relaxation_steps(const Header *header, double tau);

/* The cuts of ensemble e, automatic or from the list. Fails if the list leaves a column no rows. */
Cut *assess_cuts(const Histories *histories, size_t e, const IntegerList *skip);

/* average_ensemble, with the doubt about the slowest mode added. Fails on overflow. */
void assess_average(Average *average, const Histories *histories, size_t e, const Cut *cuts,
                    CovarianceKind kind);

/* Warns once for each kind of doubt in the averages of ensemble e, naming the columns. */
void assess_warn(const Histories *histories, size_t e, const Average *average);

/* The names of the chosen columns, as "p1, p4-p9", in a new string; NULL if there are none. */
char *column_list(const Histories *histories, const bool *chosen);

#endif
