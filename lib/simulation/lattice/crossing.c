#include "lattice/crossing.h"

#include "cli/alloc.h"
#include "series/prefetch.h"

/* An element of a twisted matrix is a phase times another element of the matrix. */
typedef struct {
    size_t source;
    double re, im;
} Element;

/* In FORM_PACKED, each vector draws on two others. */
typedef struct {
    int source[2];
    double weight[2];
} Mixing;

struct Crossing {
    VecInt from;  /* the lane that each lane reads */
    VecInt wraps; /* the lanes read that lie across the edge of the whole lattice */
    bool twisted;
    Element element[NC_MAX * NC_MAX];
    Mixing packed[NC_MAX * NC_MAX];
};

int lane_stride(const Lattice *lattice, int mu)
{
    int stride = 1;
    for (int nu = 0; nu < mu; nu++)
        stride *= lattice->cuts[nu];
    return stride;
}

int lane_cell(const Lattice *lattice, int lane, int mu)
{
    return lane / lane_stride(lattice, mu) % lattice->cuts[mu];
}

/* (Omega M Omega^+)_ij = z M_kl, with k and l the columns of rows i and j. */
static void describe_twist(Crossing *crossing, const Monomial *omega)
{
    const int nc = omega->nc;
    Mixing *packed = crossing->packed;
    for (int i = 0; i < nc; i++) {
        for (int j = 0; j < nc; j++) {
            const int k = omega->column[i], l = omega->column[j];
            const double complex z = i == j ? 1 : omega->phase[i] * conj(omega->phase[j]);
            crossing->element[i * nc + j] = (Element){k * nc + l, creal(z), cimag(z)};
            if (i > j)
                continue;
            const int upper = k < l ? k * nc + l : l * nc + k;
            const int lower = k < l ? l * nc + k : k * nc + l;
            const double sign = k < l ? 1 : -1;
            packed[i * nc + j] = (Mixing){{upper, lower}, {sign * creal(z), -cimag(z)}};
            packed[j * nc + i] = (Mixing){{upper, lower}, {sign * cimag(z), creal(z)}};
        }
    }
}

Crossing *crossing_create(const Lattice *lattice)
{
    Crossing *table = xaligned(64, STEPS, sizeof *table);
    for (int step = 0; step < STEPS; step++) {
        const int mu = step % DIMENSIONS;
        Crossing *crossing = &table[step];
        const int cuts = lattice->cuts[mu], forward = step < BACKWARD;
        for (int lane = 0; lane < LANES; lane++) {
            const int cell = lane_cell(lattice, lane, mu);
            const int next = (cell + (forward ? 1 : cuts - 1)) % cuts;
            crossing->from[lane] = lane + (next - cell) * lane_stride(lattice, mu);
            crossing->wraps[lane] = cell == (forward ? 0 : cuts - 1) ? -1 : 0;
        }
        crossing->twisted = twist_acts(lattice->twist, mu);
        Monomial omega = twist_matrix(lattice->nc, lattice->twist, mu);
        if (!forward)
            omega = monomial_adjoint(&omega);
        describe_twist(crossing, &omega);
    }
    return table;
}

static void cross_matrices(const Crossing *crossing, VecComplex *restrict out,
                           const VecComplex *restrict in, size_t size, size_t count)
{
    const VecInt from = crossing->from, wraps = crossing->wraps;
    for (size_t n = 0; n < count; n++, in += size, out += size) {
        prefetch_tick();
        for (size_t i = 0; i < size; i++) {
            const Element *e = &crossing->element[i];
            const VecComplex twisted = complex_mul(complex_splat(e->re, e->im), in[e->source]);
            out[i].re = lanes_permute(lanes_select(wraps, twisted.re, in[i].re), from);
            out[i].im = lanes_permute(lanes_select(wraps, twisted.im, in[i].im), from);
        }
    }
}

static void cross_packed(const Crossing *crossing, Vec *restrict out, const Vec *restrict in,
                         size_t size, size_t count)
{
    const VecInt from = crossing->from, wraps = crossing->wraps;
    for (size_t n = 0; n < count; n++, in += size, out += size) {
        for (size_t i = 0; i < size; i++) {
            const Mixing *m = &crossing->packed[i];
            const Vec twisted = m->weight[0] * in[m->source[0]] + m->weight[1] * in[m->source[1]];
            out[i] = lanes_permute(lanes_select(wraps, twisted, in[i]), from);
        }
    }
}

void lattice_cross(const Lattice *lattice, int step, Form form, Vec *restrict out,
                   const Vec *restrict in, size_t count)
{
    const Crossing *crossing = &lattice->crossing[step];
    const size_t size = (size_t)lattice->nc * lattice->nc;
    if (!crossing->twisted) {
        const VecInt from = crossing->from;
        for (size_t i = 0, n = count * form_size(form, lattice->nc); i < n; i++)
            out[i] = lanes_permute(in[i], from);
    } else if (form == FORM_MATRIX) {
        cross_matrices(crossing, (VecComplex *)out, (const VecComplex *)in, size, count);
    } else {
        cross_packed(crossing, out, in, size, count);
    }
}
