/* The product of matrices for an Nc that is known only at run time. All the kernels that are not
 * unrolled share it, and spend most of their time in it. */
#ifndef NSPT_SERIES_TILED_H
#define NSPT_SERIES_TILED_H

#include "series/lanes.h"

/* How a product is formed. Unrolled kernels pass constants, so each use compiles to its own loop.
 */
typedef enum {
    PLAIN = 0,
    ADJ_A = 1,          /* take the adjoint of the first factor */
    ADJ_B = 2,          /* or of the second */
    ONE_A = 4,          /* the first series has the constant term 1, and not 0 */
    ONE_B = 8,          /* the second has */
    ANTIHERMITIAN = 16, /* the result is known to be: form only what matrix_pack reads */
    PLUS_ONE = 32       /* add 1 to each factor first, with no adjoint */
} Product;

/* c += sum of a[-j] b[j] over j < count, on nc x nc matrices in FORM_MATRIX. */
void tiled_convolve(int nc, VecComplex *c, const VecComplex *a, const VecComplex *b, int count,
                    Product how);

#endif
