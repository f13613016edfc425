/* Messages that travel while the ranks compute. Two ranks must post those between them in the same
 * order. Only a run on several ranks may post any, outside parallel regions. */
#ifndef NSPT_MACHINE_TRAFFIC_H
#define NSPT_MACHINE_TRAFFIC_H

#include <stddef.h>

/* `rows` rows of `length` doubles each, that begin `stride` doubles apart. */
typedef struct {
    double *data;
    size_t rows, length, stride;
} Strided;

/* The memory belongs to the message until traffic_wait returns. */
void traffic_send(Strided message, int to);
void traffic_receive(Strided message, int from);

/* MPI moves a message only while it is being called. This call does nothing else, and nothing at
 * all but on the first thread. */
void traffic_advance(void);

/* Completes all that this rank has posted. */
void traffic_wait(void);

#endif
