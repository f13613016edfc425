/* The time that each part of a step takes, for the benchmark. It is off until it is started. It
 * follows the first thread. */
#ifndef NSPT_MACHINE_STOPWATCH_H
#define NSPT_MACHINE_STOPWATCH_H

typedef enum {
    PART_NOISE,
    PART_HOPS,
    PART_FREE_SOLVE,
    PART_EVALUATE,
    PART_DRIFT,
    PART_CLOVER,
    PART_SMEARING,
    PART_PULL_BACK,
    PART_PLAQUETTES,
    PART_UPDATE,
    PART_GAUGE_FIXING,
    PART_INTERPOLATE,
    PART_PROJECTION,
    PART_OTHER,
    PARTS
} Part;

/* Starts from zero, in PART_OTHER. */
void stopwatch_start(void);

/* The time from now on goes to this part. */
void stopwatch_enter(Part part);

void stopwatch_read(double seconds[PARTS]);

#endif
