#include "cli/progress.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "cli/message.h"

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

const char *format_duration(char text[DURATION_SIZE], double seconds)
{
    double s = round(seconds);
    if (s < 60)
        snprintf(text, DURATION_SIZE, "%.0f s", s);
    else if (s < 3600)
        snprintf(text, DURATION_SIZE, "%.0f min %02.0f s", floor(s / 60), fmod(s, 60));
    else if (s < 86400)
        snprintf(text, DURATION_SIZE, "%.0f h %02.0f min", floor(s / 3600),
                 floor(fmod(s / 60, 60)));
    else
        snprintf(text, DURATION_SIZE, "%.0f d %02.0f h", floor(s / 86400),
                 floor(fmod(s / 3600, 24)));
    return text;
}

Progress progress_start(const char *unit, int64_t first, int64_t total)
{
    double now = clock_seconds();
    return (Progress){.unit = unit,
                      .first = first,
                      .total = total,
                      .started = now,
                      .next_draw = now + 1,
                      .enabled = !cli_is_quiet() && isatty(STDERR_FILENO)};
}

void progress_update(Progress *progress, int64_t done)
{
    if (!progress->enabled || done <= progress->first)
        return;
    double now = clock_seconds();
    if (now < progress->next_draw)
        return;
    progress->next_draw = now + 0.25;
    progress->drawn = true;
    /* The cursor goes back to the margin, so that rows printed to the terminal start there. */
    if (progress->total <= 0) {
        fprintf(stderr, "\r\033[K%s: %s %" PRId64 "\r", cli_name(), progress->unit, done);
        return;
    }
    double each = (now - progress->started) / (double)(done - progress->first);
    char left[DURATION_SIZE];
    fprintf(stderr, "\r\033[K%s: %s %" PRId64 " of %" PRId64 " (%.0f %%), %s left\r", cli_name(),
            progress->unit, done, progress->total, 100.0 * (double)done / (double)progress->total,
            format_duration(left, each * (double)(progress->total - done)));
}

void progress_finish(Progress *progress)
{
    if (progress->drawn)
        fputs("\r\033[K", stderr);
    progress->drawn = false;
}
