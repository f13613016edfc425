/* What the machine, its control groups and the resource limits allow this process. */
#ifndef NSPT_MACHINE_MACHINE_H
#define NSPT_MACHINE_MACHINE_H

/* In bytes and cores. What is not limited, or not known, is INFINITY. */
typedef struct {
    double installed, available; /* memory */
    double group_memory, group_cores;
    double address_space;
} Machine;

/* root is put before the paths under /proc and /sys; it is "" but in tests. */
Machine machine_limits(const char *root);

/* The cores that this process may use, where one that n ranks may use counts 1/n. At least 1.
 * Collective. */
int machine_cores(void);

#endif
