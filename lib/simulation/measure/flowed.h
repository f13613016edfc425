/* Flowed fields: the steps that take them to a time, and how a header tells of that, by the keys
 * flow-time and flow-step. */
#ifndef NSPT_MEASURE_FLOWED_H
#define NSPT_MEASURE_FLOWED_H

#include "gauge/links.h"
#include "table/header.h"

/* The default step, and the bounds of the options. gauge/flow.h has the limit of stability. */
#define FLOW_STEP 0.02
#define FLOW_STEP_BOUNDS .min = 1e-6, .max = 0.15
#define FLOW_TIME_MAX 1e6

/* Takes a field from one flow time to another, in steps eps no longer than `step`. A step is
 * accurate only for modes with eps hat p^2 well below 1, and at time t those up to hat p^2 ~ 1/t
 * are left. So a step that begins at t is also no longer than FLOW_STEP + t/5. Collective. */
void flow_between(const Links *links, double from, double to, double step);

/* 0 for a field that was not flowed. */
double flow_time_of(const Header *record);

/* Marks the header for a flow of the record's field through `count` rising times. Fails if the
 * field is beyond the first. */
void flow_mark(Header *header, const Header *record, const double *time, size_t count, double step);

#endif
