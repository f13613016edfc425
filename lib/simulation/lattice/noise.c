#include "lattice/noise.h"

#include <Random123/philox.h>
#include <math.h>

#include "cli/value.h"

/* Box-Muller on whole vectors. The scalar log and sincos of libm would cost more than all the rest
 * of a low-order step, and would tie the history to a version of libm. */

INLINE Vec polynomial(Vec x, const double *coefficient, int count)
{
    Vec sum = lanes_splat(coefficient[count - 1]);
    UNROLL
    for (int k = count - 2; k >= 0; k--)
        sum = sum * x + coefficient[k];
    return sum;
}

static const uint64_t EXPONENT_OF_ONE = 0x3ff0000000000000, MANTISSA = 0x000fffffffffffff;

/* The low 52 bits as a number in (0, 1). */
INLINE Vec uniform(VecBits bits)
{
    return (Vec)((bits & MANTISSA) | EXPONENT_OF_ONE) - (1 - 0x1p-53);
}

/* x = 2^e m with m near 1, and log m = 2 atanh((m - 1)/(m + 1)). */
INLINE Vec logarithm(Vec x)
{
    static const double series[] = {2.0,      2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9, 2.0 / 11,
                                    2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21};
    const VecBits biased = (VecBits)(x * M_SQRT2) >> 52;
    const Vec m = (Vec)((VecBits)x - (biased << 52) + EXPONENT_OF_ONE);
    const Vec e = (Vec)(biased | (VecBits)lanes_splat(0x1p52)) - (0x1p52 + 1023);
    const Vec s = (m - 1) / (m + 1);
    return e * M_LN2 + s * polynomial(s * s, series, sizeof series / sizeof *series);
}

/* A uniform point on the unit circle: an angle within pi/4 of zero, and two bits for the quadrant.
 */
INLINE VecComplex direction(VecBits bits)
{
    static const double sine[] = {
        1.0,          -1.0 / 6,        1.0 / 120,        -1.0 / 5040,
        1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000};
    static const double cosine[] = {1.0,
                                    -1.0 / 2,
                                    1.0 / 24,
                                    -1.0 / 720,
                                    1.0 / 40320,
                                    -1.0 / 3628800,
                                    1.0 / 479001600,
                                    -1.0 / 87178291200,
                                    1.0 / 20922789888000};
    const Vec angle = (uniform(bits) - 0.5) * M_PI_2, square = angle * angle;
    const Vec s = angle * polynomial(square, sine, sizeof sine / sizeof *sine);
    const Vec c = (Vec)((VecBits)polynomial(square, cosine, sizeof cosine / sizeof *cosine) ^
                        (bits >> 63 << 63));
    const VecInt swap = -(VecInt)(bits >> 62 & 1);
    return (VecComplex){lanes_select(swap, s, c), lanes_select(swap, c, s)};
}

/* Two values of unit variance for each site. */
INLINE VecComplex gaussian_pair(NoiseKey key, VecBits site, uint32_t index)
{
    const philox4x32_key_t secret = {{(uint32_t)key.seed, (uint32_t)(key.seed >> 32)}};
    const uint32_t label = (uint32_t)key.purpose << 28 | index << 16;
    VecBits first = {0}, second = {0};
    UNROLL
    for (int l = 0; l < LANES; l++) {
        const philox4x32_ctr_t counter = {{(uint32_t)site[l], (uint32_t)(site[l] >> 32) | label,
                                           (uint32_t)key.step, (uint32_t)(key.step >> 32)}};
        const philox4x32_ctr_t random = philox4x32(counter, secret);
        first[l] = (uint64_t)random.v[0] << 32 | random.v[1];
        second[l] = (uint64_t)random.v[2] << 32 | random.v[3];
    }
    Vec radius = -2.0 * logarithm(uniform(first));
    UNROLL
    for (int l = 0; l < LANES; l++)
        radius[l] = sqrt(radius[l]);
    const VecComplex z = direction(second);
    return (VecComplex){radius * z.re, radius * z.im};
}

/* The global sites of block 0 less that of its first lane, which is the same for every block. */
static VecBits lane_offsets(const Lattice *lattice)
{
    VecBits offset = {0};
    for (int l = 0; l < LANES; l++) {
        int x[DIMENSIONS];
        lattice_coordinates(lattice, 0, l, x);
        offset[l] = lattice_site(lattice, x);
    }
    return offset - offset[0];
}

static void fill_block(const Lattice *lattice, size_t block, VecBits offsets, NoiseKey key,
                       double deviation, Vec *out, size_t count)
{
    int x[DIMENSIONS];
    lattice_coordinates(lattice, block, 0, x);
    const VecBits site = offsets + (uint64_t)lattice_site(lattice, x);
    for (size_t i = 0; i < count; i += 2) {
        const VecComplex z = gaussian_pair(key, site, (uint32_t)(i / 2));
        out[i] = deviation * z.re;
        if (i + 1 < count)
            out[i + 1] = deviation * z.im;
    }
}

void noise_gaussian(const Lattice *lattice, const Field *field, NoiseKey key, double variance)
{
    const VecBits offsets = lane_offsets(lattice);
    SWEEP (block, lattice->blocks)
        fill_block(lattice, block, offsets, key, sqrt(variance), field_at(field, block),
                   field->width);
}

static void algebra_block(const Lattice *lattice, size_t block, VecBits offsets, NoiseKey key,
                          double scale, Vec *x)
{
    const int nc = lattice->nc;
    /* Each real part off the diagonal is eta/2, of variance 1/2. */
    fill_block(lattice, block, offsets, key, scale * M_SQRT1_2, x, (size_t)nc * nc - 1);
    /* The diagonal generators are diag(1, .. 1, -k, 0, ..)/sqrt(2k(k + 1)), k < nc. */
    Vec later = lanes_splat(0);
    for (int k = nc - 1; k > 0; k--) {
        const Vec component = x[(k - 1) * (nc + 1)] * sqrt(2.0 / (k * (k + 1)));
        x[k * (nc + 1)] = later - (double)k * component;
        later += component;
    }
    x[0] = later;
}

/* No step reaches the highest byte of its counter, so that holds a twin's m and a number below it.
 */
static NoiseKey marked(NoiseKey key, int twin, int number)
{
    key.step |= (uint64_t)((twin - 1) * MOST_TWIN + number) << 56;
    return key;
}

NoiseKey noise_of_twin(NoiseKey key, int twin)
{
    const int part = (int)((key.step - 1) % twin);
    key.step = (key.step - 1) / twin + 1;
    return part == 0 ? key : marked(key, twin, part);
}

/* The weighted draws that make up one noise. */
typedef struct {
    int count;
    NoiseKey key[MOST_TWIN];
    double weight[MOST_TWIN];
} Draws;

/* A step is cut into q parts by Helmert's orthogonal matrix: part j takes 1/sqrt(q) of the whole
 * step's noise, and of a new one for each k from 1 to q - 1 it takes 1/sqrt(k (k + 1)) times 1, -k
 * or 0, as j is below, at or above k. */
static Draws draws_of(NoiseKey key, int twin, double scale)
{
    Draws draws = {0};
    for (int q = 2; twin > 1; twin /= q) {
        while (twin % q != 0)
            q++;
        const int j = (int)((key.step - 1) % q);
        key.step = (key.step - 1) / q + 1;
        for (int k = j > 0 ? j : 1; k < q; k++) {
            draws.key[draws.count] = marked(key, twin, k);
            draws.weight[draws.count++] = scale * (k == j ? -k : 1) / sqrt(k * (k + 1));
        }
        scale /= sqrt(q);
    }
    draws.key[draws.count] = key;
    draws.weight[draws.count++] = scale;
    return draws;
}

static void add_draws(const Lattice *lattice, const Field *field, Draws draws)
{
    const VecBits offsets = lane_offsets(lattice);
    SWEEP (block, lattice->blocks) {
        Vec *sum = field_at(field, block), term[NC_MAX * NC_MAX];
        for (int i = 0; i < draws.count; i++) {
            algebra_block(lattice, block, offsets, draws.key[i], draws.weight[i], i ? term : sum);
            if (i > 0)
                lanes_add(sum, 1, term, field->width);
        }
    }
}

void noise_algebra(const Lattice *lattice, const Field *field, NoiseKey key, double scale)
{
    add_draws(lattice, field, draws_of(key, 1, scale));
}

void noise_place(Field *field, const Lattice *lattice, Arena *arena)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field[mu] = field_place(lattice, arena, form_size(FORM_PACKED, lattice->nc), FORM_PACKED,
                                HALO_NONE);
}

void noise_links(const Lattice *lattice, const Field *field, NoiseKey key, int twin, double scale)
{
    for (int mu = 0; mu < DIMENSIONS; mu++, key.purpose++)
        add_draws(lattice, &field[mu], draws_of(key, twin, scale));
}
