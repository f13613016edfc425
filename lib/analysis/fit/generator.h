/* The random numbers of the analysis. */
#ifndef NSPT_FIT_GENERATOR_H
#define NSPT_FIT_GENERATOR_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

/* A Mersenne twister, to be freed with gsl_rng_free. GSL reads 32 bits of a seed and takes 0 for
 * 4357, so the seed is folded into 1 .. 2^32 - 1. */
static inline gsl_rng *generator_new(uint64_t seed)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, (unsigned long)(seed % UINT32_MAX + 1));
    return rng;
}

#endif
