#include "fermion/bilinears.h"
#include "fermion/colour.h"

void WITH_NC(carry, NC)(Representation representation, int terms, Vec *out, const Vec *link,
                        const Vec *psi, Vec *spare)
{
    const Series sum = series_zero((Series){(Matrix *)out, 0, terms + 1, NULL});
    colour_transport(representation, &sum, &(Series){(Matrix *)link, 0, terms, NULL}, false,
                     &(Series){(Matrix *)psi, 0, terms, NULL}, (Matrix *)spare);
}
