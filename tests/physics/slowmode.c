/* Prints the coverage of one history with a slow mode, for nspt-statistics(7). */
#include <stdio.h>

#include "unit/synthetic.h"

int main(void)
{
    const double slowest = 60, lengths[] = {10, 30, 100, 1000};
    /* The mode's time over the slowest, and its part of the squared error over the fast noise's. */
    const double modes[][2] = {{1, 0}, {1, 1}, {1, 5}, {0.5, 1}, {0.5, 5}};
    printf("# columns = length time strength pull ratio\n");
    for (size_t l = 0; l < sizeof lengths / sizeof *lengths; l++)
        for (size_t m = 0; m < sizeof modes / sizeof *modes; m++) {
            const double time = modes[m][0] * slowest, strength = modes[m][1];
            const Model model = {.orders = 1,
                                 .rows = (size_t)(lengths[l] * slowest),
                                 .tauint = 1,
                                 .tail_weight = strength / (strength + time),
                                 .tail_time = time,
                                 .slowest = slowest};
            const Honesty found =
                synthetic_honesty(&model, (size_t)(20000 / lengths[l]), 10 * l + m);
            printf("%g %g %g %.2f %.2f\n", lengths[l], modes[m][0], strength, found.pull,
                   found.ratio);
        }
    return 0;
}
