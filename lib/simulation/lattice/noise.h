/* Gaussian noise from a counter (Philox4x32-10), so that there is no generator state: a value
 * depends on the seed, the step, the purpose, the global site and its place on the site alone. */
#ifndef NSPT_LATTICE_NOISE_H
#define NSPT_LATTICE_NOISE_H

#include "lattice/field.h"

/* Changing these numbers changes every history. The first and the last take one for each direction.
 */
typedef enum { NOISE_LINK = 0, NOISE_FERMION = 4, NOISE_COMPENSATION = 8 } Purpose;

typedef struct {
    uint64_t seed, step;
    Purpose purpose;
} NoiseKey;

/* Fills every vector of a field with independent values of the given variance. */
void noise_gaussian(const Lattice *lattice, const Field *field, NoiseKey key, double variance);

/* Fills a field of one FORM_PACKED matrix with i scale eta^a T^a, where <eta^a eta^b> = 2 delta^ab
 * and Tr T^a T^b = delta^ab/2. */
void noise_algebra(const Lattice *lattice, const Field *field, NoiseKey key, double scale);

/* Such a field for each direction mu, and its noise with the purpose key.purpose + mu.
 *
 * A twin cuts each step into m, and counts those. Its noises are independent, of the same variance,
 * and those of the steps (n - 1) m + 1 .. n m add up to sqrt(m) times the whole step's. The twins
 * 2, 4, 8 and 16 refine one another in that way too. */
void noise_place(Field *field, const Lattice *lattice, Arena *arena);
void noise_links(const Lattice *lattice, const Field *field, NoiseKey key, int twin, double scale);

/* For noise that cannot be refined: the key of the whole step in the first of its m parts, and in
 * the others one that no other step has. */
NoiseKey noise_of_twin(NoiseKey key, int twin);

#endif
