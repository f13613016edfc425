#include "job/stop.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/progress.h"
#include "cli/value.h"
#include "machine/ranks.h"

enum { SIGNALS = 3, WALLTIME = SIGNALS, OVERDUE, VOTES };

static const int number[SIGNALS] = {SIGTERM, SIGINT, SIGUSR1};
static const char *const cause[] = {"SIGTERM", "SIGINT", "SIGUSR1", "--walltime"};

/* Atomic, since the handler may run on any thread. */
static _Atomic int received;
static double started;

static void note_signal(int which)
{
    received = which;
}

static void mask_signals(int how)
{
    sigset_t set;
    sigemptyset(&set);
    for (int i = 0; i < SIGNALS; i++)
        sigaddset(&set, number[i]);
    pthread_sigmask(how, &set, NULL);
}

void stop_hold_signals(void)
{
    mask_signals(SIG_BLOCK);
    started = clock_seconds();
}

void stop_release_signals(bool catching)
{
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (int i = 0; i < SIGNALS && catching; i++)
        sigaction(number[i], &action, NULL);
    mask_signals(SIG_UNBLOCK);
}

/* Two fields are refused, since batch systems disagree on whether they are HH:MM or MM:SS. */
bool parse_walltime(const char *text, double *seconds)
{
    static const char units[] = "smhd";
    static const double unit_seconds[] = {1, 60, 3600, 86400};
    char copy[64];
    const size_t length = strlen(text);
    if (length == 0 || length >= sizeof copy)
        return false;
    memcpy(copy, text, length + 1);
    const char *unit = strchr(text, ':') ? NULL : strchr(units, text[length - 1]);
    if (unit)
        copy[length - 1] = '\0';
    int fields = 0;
    *seconds = 0;
    for (char *rest = copy; rest; fields++) {
        double value;
        if (parse_real(strsep(&rest, ":"), &value) || value < 0)
            return false;
        *seconds = 60 * *seconds + value;
    }
    *seconds *= unit ? unit_seconds[unit - units] : 1;
    return *seconds > 0 && (fields == 1 || fields == 3);
}

Decision stop_decide(Timer *timer)
{
    /* Checkpoints that nobody asked for take at most a twentieth of the time. */
    enum { INTERVAL = 600, SHARE = 20 };
    const double now = clock_seconds();
    timer->stepping = fmax(timer->stepping, now - timer->stepped);
    timer->stepped = now;

    double votes[VOTES];
    for (int i = 0; i < SIGNALS; i++)
        votes[i] = received == number[i];
    votes[WALLTIME] = timer->walltime > 0 &&
                      now - started + timer->stepping + 2 * timer->saving >= timer->walltime;
    votes[OVERDUE] = now - timer->saved >= fmax(INTERVAL, SHARE * timer->saving);
    ranks_sum(votes, VOTES);
    Decision decision = {.overdue = votes[OVERDUE] > 0};
    for (int i = WALLTIME; i >= 0; i--)
        decision.cause = votes[i] > 0 ? cause[i] : decision.cause;
    return decision;
}

void stop_note_checkpoint(Timer *timer, double began)
{
    timer->saved = timer->stepped = clock_seconds();
    timer->saving = fmax(timer->saving, timer->saved - began);
}
