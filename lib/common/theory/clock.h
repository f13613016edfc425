/* The clock s = 1 + A1/beta + A2/beta^2 + ..., which makes the time step tau s^2. */
#ifndef NSPT_THEORY_CLOCK_H
#define NSPT_THEORY_CLOCK_H

#include "cli/value.h"
#include "theory/gaugeaction.h"

/* The A_k of --clock auto: 1.5 u, 3.5 u^2 and 10 u^3, with u = (Nc^2 - 1)/8. */
RealList clock_automatic(double nc, GaugeAction action);

/* The A_k of a header. Fails if they are not numbers. */
RealList header_clock(const Header *header);

/* A1 over that of the automatic clock, kept between 0 and 1. Rules that were measured with that
 * clock and with none are interpolated by it. */
double clock_strength(const Header *header);

/* s^2 at the coupling of a condensate, beta = 5.6 u: the true step over tau. */
double clock_pace(const Header *header);

/* From a cold start p_n settles in 1 + n d relaxation times of the slowest mode. This is the delay
 * d: 1/2 with no clock, and 1/4 with the automatic one. */
double clock_delay(const Header *header);

#endif
