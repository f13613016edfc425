/* When a run with a checkpoint writes it, and when it stops early. */
#ifndef NSPT_JOB_STOP_H
#define NSPT_JOB_STOP_H

#include <stdbool.h>

/* Holds back SIGTERM, SIGINT and SIGUSR1 while the tool starts, and starts the wall clock. */
void stop_hold_signals(void);

/* Lets them through: to be noted for stop_decide if `catching`, or else to end the process. */
void stop_release_signals(bool catching);

/* Reads "90", "1.5h" (or s, m, d) or "HH:MM:SS" as a positive number of seconds. */
bool parse_walltime(const char *text, double *seconds);

/* Times are those of clock_seconds. */
typedef struct {
    double walltime;         /* 0 for no limit */
    double stepped, saved;   /* when the last step and the last checkpoint ended */
    double stepping, saving; /* the longest that each has taken */
} Timer;

typedef struct {
    const char *cause; /* why the run must stop, or NULL */
    bool overdue;      /* the last checkpoint is old */
} Decision;

/* To be called after each step. A signal to any rank stops them all, as does a time limit that
 * another step and a checkpoint might pass. Collective. */
Decision stop_decide(Timer *timer);

/* Notes that a checkpoint was written, or read, from the time `began` until now. */
void stop_note_checkpoint(Timer *timer, double began);

#endif
