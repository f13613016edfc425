/* cmocka, with a check on doubles that its version 1.1.5 lacks. */
#ifndef NSPT_TESTS_WITHIN_H
#define NSPT_TESTS_WITHIN_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Fails on NaN too. */
#define assert_within(value, expected, tolerance)                                         \
    do {                                                                                  \
        const double got_ = (value), wanted_ = (expected), room_ = (tolerance);           \
        if (!(fabs(got_ - wanted_) <= room_))                                             \
            fail_msg("%s is %.12g, not %.12g within %.3g", #value, got_, wanted_, room_); \
    } while (0)

#endif
