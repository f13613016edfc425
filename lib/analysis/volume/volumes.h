/* Series of one theory and observable, on lattices of one shape. */
#ifndef NSPT_VOLUME_VOLUMES_H
#define NSPT_VOLUME_VOLUMES_H

#include "coefficients/coefficients.h"
#include "theory/running.h"

/* Of all volumes together. The fit costs the cube of their number. */
enum { MOST_VOLUME_POINTS = 1000 };

typedef struct {
    int size; /* L, the extent in x */
    Coefficients series;
} Volume;

typedef struct {
    size_t count;
    Volume *volume; /* by falling size */
    int first; /* the n of the row that multiplies 1/beta, from which the fit counts the orders */
    Theory theory;
    Header header; /* the keys that all have in common, and the theory */
} Volumes;

/* Reads one or more series from each file. The theory is what the options gave. Fails on a missing
 * or repeated lattice, and on any difference of shape, twist, theory or finite time step. */
Volumes volumes_read(char *const *paths, size_t count, Theory theory);
void volumes_free(Volumes *volumes);

#endif
