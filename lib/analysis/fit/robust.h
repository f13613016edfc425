/* A centre and a width that spikes do not move. */
#ifndef NSPT_FIT_ROBUST_H
#define NSPT_FIT_ROBUST_H

#include <stddef.h>

typedef struct {
    double median;
    double width; /* 1.4826 median |x - median|, the standard deviation of Gaussian data */
} Robust;

/* Of n > 0 values, thinned evenly to a few thousand. Where most values are equal the width is
 * the root mean square distance from the median instead, so it is 0 only for a constant. */
Robust robust_of(const double *x, size_t n);

#endif
