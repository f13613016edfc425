/* Histories, joined: an ensemble is all that was measured at one time step, in independent chains.
 * See join.h for how files become ensembles. */
#ifndef NSPT_HISTORY_ENSEMBLE_H
#define NSPT_HISTORY_ENSEMBLE_H

#include <stddef.h>
#include <stdint.h>

#include "table/header.h"

/* One Markov chain, or replica. */
typedef struct {
    char *name;        /* of its first file, for messages */
    char *seed;        /* as the header has it, or NULL */
    int64_t origin;    /* the start-step of its first stage: cuts count from here */
    double warm_steps; /* the start-time of that stage over tau, or 0 */
    int64_t twin;      /* its steps in one of the chain whose noise it follows, or 1 */
    bool in_blocks;    /* its rows are means over whole cycles of the sea already */
    size_t rows;
    int64_t *step;  /* start-step + step, strictly rising, with any stride and gaps */
    double **value; /* [column][row]; NaN where a stage lacks the column, NULL if all do */
} ReplicaChain;

typedef struct {
    double tau; /* 0 if the histories do not say */
    size_t chains, columns;
    ReplicaChain *chain;
    /* For differences, as in twins.h: the time step whose values were subtracted, which is else 0,
     * and the ensemble on whose rows they are. */
    double parent_tau;
    size_t root;
} Ensemble;

/* Copies the values of a column from row `first` on, without the NaNs, and returns how many. */
size_t chain_gather(const ReplicaChain *chain, size_t column, size_t first, double *x);

enum { STRIDE_BLOCK = 16 };

/* The steps from row to row in the block of STRIDE_BLOCK rows that holds this one: the lower
 * quartile, which ignores gaps and odd rows. 0 if the chain has one row. */
int64_t chain_stride(const ReplicaChain *chain, size_t row);

/* Orders int64_t for qsort. */
int compare_steps(const void *a, const void *b);

/* The header's twin and sea-every. Both fail if that is out of range. */
int64_t header_twin(const Header *header);
int64_t sea_cycle(const Header *header);
/* Whether rows at this stride visit every step of the cycle: the two share no factor. */
bool covers_cycle(int64_t stride, int64_t cycle);

/* Replaces each `cycle` rows in a row whose steps all differ modulo `cycle` by their mean, at the
 * last of those steps, and drops the rows that are in no such group. */
void chain_fold(ReplicaChain *chain, size_t columns, size_t cycle);

/* Appends a zeroed chain. */
ReplicaChain *ensemble_add(Ensemble *ensemble);

/* Removes the rows that have no value in any column, and the chains that have no row. */
void ensemble_compact(Ensemble *ensemble);

void ensemble_free(Ensemble *ensemble);

#endif
