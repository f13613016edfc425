#include "fit/robust.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

enum { MOST_VALUES = 4096 };

Robust robust_of(const double *x, size_t n)
{
    const size_t stride = (n + MOST_VALUES - 1) / MOST_VALUES, kept = n / stride;
    double *work = xcalloc(kept, sizeof *work);
    Robust result = {.width = gsl_stats_mad(x, stride, kept, work)};
    for (size_t i = 0; i < kept; i++)
        work[i] = x[i * stride];
    result.median = gsl_stats_median(work, 1, kept);
    free(work);
    if (result.width == 0)
        result.width = gsl_stats_sd_with_fixed_mean(x, 1, n, result.median);
    return result;
}
