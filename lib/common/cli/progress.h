/* A progress line with the time left. It appears on standard error only if that is a terminal, and
 * only once the work has lasted a second. */
#ifndef NSPT_CLI_PROGRESS_H
#define NSPT_CLI_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *unit;
    int64_t first, total;
    double started, next_draw;
    bool enabled, drawn;
} Progress;

/* Work that counts units ("step") from first, which is above 0 on a restart, up to total.
 * A total of 0 means that the end is not known. */
Progress progress_start(const char *unit, int64_t first, int64_t total);
/* Cheap enough to call for every unit. */
void progress_update(Progress *progress, int64_t done);
/* Erases the line. */
void progress_finish(Progress *progress);

/* Seconds on a clock that never steps back. */
double clock_seconds(void);

enum { DURATION_SIZE = 32 };
/* "42 s", "3 min 05 s", "2 h 10 min" or "4 d 07 h". Returns text. */
const char *format_duration(char text[DURATION_SIZE], double seconds);

#endif
