/* Prints the coverage of extrapolations for nspt-statistics(7): coverage [SETS [CASE]]. */
#include <stdio.h>
#include <string.h>

#include "cli/message.h"
#include "cli/value.h"
#include "unit/synthetic.h"

static const struct {
    const char *name;
    Model model;
} cases[] = {
    {"long", {.orders = 6, .rows = 8000, .tauint = 2, .growth = 0.3, .correlation = 0.9}},
    {"tight", {.orders = 6, .rows = 8000, .tauint = 3, .correlation = 0.999}},
    {"turning", {.orders = 4, .rows = 8000, .tauint = 2, .correlation = 0.9, .turning = true}},
    {"cold",
     {.orders = 10,
      .rows = 4000,
      .tauint = 3,
      .growth = 0.5,
      .correlation = 0.99,
      .cold = 20,
      .cold_time = 20}},
    {"staged", {.orders = 6, .rows = 8000, .tauint = 3, .correlation = 0.99, .late = 0.6}},
    {"spikes", {.orders = 6, .rows = 8000, .tauint = 3, .correlation = 0.99, .spikes = 1.5}},
    {"tail",
     {.orders = 6,
      .rows = 20000,
      .tauint = 2,
      .correlation = 0.9,
      .tail_weight = 0.05,
      .tail_time = 100}},
    {"hidden",
     {.orders = 6,
      .rows = 4000,
      .tauint = 2,
      .correlation = 0.9,
      .tail_weight = 0.02,
      .tail_time = 400}},
    {"told10",
     {.orders = 6,
      .rows = 4000,
      .tauint = 2,
      .correlation = 0.9,
      .tail_weight = 0.02,
      .tail_time = 400,
      .slowest = 400}},
    {"told30",
     {.orders = 3,
      .rows = 4500,
      .tauint = 1,
      .correlation = 0.9,
      .tail_weight = 0.026,
      .tail_time = 150,
      .slowest = 150}},
    {"few", {.orders = 24, .rows = 800, .tauint = 10, .growth = 0.1, .correlation = 0.95}},
};

int main(int argc, char **argv)
{
    static const char *const covariances[] = {"paper", "psd"};
    static const char *const fits[] = {"guarded", "combined", "separate"};
    int64_t sets = 200;
    if (argc > 1 && (parse_integer(argv[1], &sets) || sets < 2))
        cli_fail("the number of data sets is '%s'; give 2 or more", argv[1]);

    printf("# columns = method mean width within_two sum_width scatter warned\n");
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        if (argc > 2 && strcmp(argv[2], cases[c].name) != 0)
            continue;
        for (int kind = COVARIANCE_PAPER; kind <= COVARIANCE_PSD; kind++) {
            Coverage of[3];
            synthetic_coverage(of, &cases[c].model, kind, (size_t)sets, c);
            for (size_t k = 0; k < 3; k++)
                printf("%s/%s/%s\t%6.2f %6.2f %6.3f %6.2f %6.2f %6.2f\n", cases[c].name,
                       covariances[kind], fits[k], of[k].mean, of[k].width, of[k].within_two,
                       of[k].sum_width, of[k].scatter, of[k].warned);
        }
    }
    return 0;
}
