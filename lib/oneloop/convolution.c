#include "oneloop/convolution.h"

#include <fftw3.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

struct Convolution {
    TwistedBox box;
    int fine[4];
    size_t rows;   /* lines in t */
    size_t half;   /* complex numbers that the transform of a real line keeps */
    double *field; /* rows x 2 half, transformed in place */
    double *gluon; /* rows x half: the propagator in position space, with the weights of the sum */
    fftw_plan plan;
};

double convolution_bytes(const TwistedBox *box)
{
    const int half = box->extent[3] / 2 + 1;
    return 3.0 * sizeof(double) * half * box_fine_extent(box, 0) * box_fine_extent(box, 1) *
           box_fine_extent(box, 2);
}

/* Transforms f, taken as zero wherever the fine grid has no momentum. */
static void transform(Convolution *c, momentum_function *f, const void *context)
{
    double *line = c->field;
    int n[4] = {0};
    for (n[0] = 0; n[0] < c->fine[0]; n[0]++)
        for (n[1] = 0; n[1] < c->fine[1]; n[1]++)
            for (n[2] = 0; n[2] < c->fine[2]; n[2]++, line += 2 * c->half) {
                const bool present = box_has_momentum(&c->box, n);
                for (n[3] = 0; n[3] < c->fine[3]; n[3]++)
                    line[n[3]] = present ? f(n, context) : 0;
            }
    fftw_execute(c->plan);
}

static double gluon_propagator(const int n[4], const void *context)
{
    const Convolution *c = context;
    if (!box_has_gluon(&c->box, n))
        return 0;
    double hat2 = 0;
    for (int mu = 0; mu < 4; mu++) {
        const double hat = 2 * sin(M_PI * n[mu] / c->fine[mu]);
        hat2 += hat * hat;
    }
    return 1 / hat2;
}

/* The propagator is even, so its transform is real. Each stored time other than 0 and L_t / 2
 * stands for its mirror image too. */
static void tabulate_gluon(Convolution *c)
{
    const double volume = box_volume(&c->box);
    const double norm = volume * volume * c->box.nc * c->box.nc * (double)c->rows * c->fine[3];
    transform(c, gluon_propagator, c);
    for (size_t i = 0; i < c->rows * c->half; i++) {
        const bool own_image = 2 * (i % c->half) % (size_t)c->fine[3] == 0;
        c->gluon[i] = c->field[2 * i] * (own_image ? 1 : 2) / norm;
    }
}

Convolution *convolution_new(const TwistedBox *box)
{
    if (convolution_bytes(box) > (double)PTRDIFF_MAX / 2)
        return NULL;
    Convolution *c = calloc(1, sizeof *c);
    if (!c)
        return NULL;
    c->box = *box;
    for (int mu = 0; mu < 4; mu++)
        c->fine[mu] = box_fine_extent(box, mu);
    c->rows = (size_t)c->fine[0] * (size_t)c->fine[1] * (size_t)c->fine[2];
    c->half = (size_t)c->fine[3] / 2 + 1;
    c->field = fftw_alloc_real(2 * c->rows * c->half);
    c->gluon = fftw_alloc_real(c->rows * c->half);
    if (c->field && c->gluon)
        c->plan = fftw_plan_dft_r2c(4, c->fine, c->field, (fftw_complex *)c->field, FFTW_ESTIMATE);
    if (!c->plan) {
        convolution_free(c);
        return NULL;
    }
    tabulate_gluon(c);
    return c;
}

void convolution_free(Convolution *c)
{
    if (c->plan)
        fftw_destroy_plan(c->plan);
    fftw_free(c->field);
    fftw_free(c->gluon);
    free(c);
}

double convolution_form(Convolution *c, momentum_function *f, const void *context)
{
    transform(c, f, context);
    long double sum = 0;
    for (size_t i = 0; i < c->rows * c->half; i++) {
        const double re = c->field[2 * i], im = c->field[2 * i + 1];
        sum += c->gluon[i] * (re * re + im * im);
    }
    return (double)sum;
}
