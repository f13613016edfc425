/* Propagator histories, joined, thermalised and stripped of the odd powers of g.
 *
 * At a momentum along t the propagator is s - i gamma_t v. Since gamma_t^2 = 1 it multiplies and
 * inverts like the complex number s - i v, whose real part is the projection on the identity. */
#ifndef NSPT_CRITMASS_PROPAGATORS_H
#define NSPT_CRITMASS_PROPAGATORS_H

#include <complex.h>

#include "cli/value.h"
#include "history/join.h"
#include "oneloop/momenta.h"

/* One replica. A row holds a series in 1/beta for each theta: [row][theta][term]. */
typedef struct {
    char *name; /* owned by the histories */
    size_t rows;
    int64_t *step;
    double complex *value;
} Replica;

typedef struct {
    double tau;
    size_t replicas;
    Replica *replica;
} TimeStep;

typedef struct {
    Histories histories; /* for its header and names */
    TwistedBox box;      /* nc is 0 unless the header has both nc and twist */
    bool adjoint;
    RealList mass, csw; /* zero beyond their counts */
    RealList theta;     /* those that were chosen */
    size_t terms;       /* beta^0 .. beta^-(terms - 1), as far as every time step goes */
    size_t steps;
    TimeStep *step; /* by rising tau */
} Propagators;

/* Reads the files, or standard input if there are none. Keeps the thetas in `chosen`, or all if it
 * is empty. `skip` is "auto" or a number of steps. All columns of a replica share one cut, the
 * latest that any needs, since their noise cancels in the inverse only on the same rows. */
void propagators_read(Propagators *data, char *const *paths, size_t count, const RealList *chosen,
                      const char *skip);

void propagators_free(Propagators *data);

/* (a p)^2 of theta number j. */
double propagators_ap2(const Propagators *data, size_t j);

#endif
