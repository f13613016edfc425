#include "coefficients/signal.h"

#include <math.h>

size_t signal_lost(const Coefficients *series, double scale)
{
    size_t lost = series->count;
    for (size_t i = series->count; i-- > 0;) {
        const double size = fabs(series->value[i]), error = scale * series->error[i];
        if (size > 5 * error)
            break;
        if (size < 2 * error)
            lost = i;
    }
    return lost;
}
