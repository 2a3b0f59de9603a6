#include "meter.h"

#include "base/host.h"

#include <math.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static const double drawing_interval = 0.25;

/* A signal handler can reach nothing else. */
static Progress *watched;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    watched->is_cancelled = true;
}

static void draw_bar(double share, double elapsed)
{
    char bar[BAR_WIDTH + 1] = {0}, left[64] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < share * BAR_WIDTH ? '#' : '.';
    double seconds = ceil(elapsed * (1 - share) / share);
    if (seconds < 120)
        snprintf(left, sizeof left, "%.0f s left", seconds);
    else if (seconds < 7200)
        snprintf(left, sizeof left, "%.0f min left", seconds / 60);
    else if (share > 0)
        snprintf(left, sizeof left, "%.1f h left", seconds / 3600);
    fprintf(stderr, "\r[%s] %3.0f%%  %s\033[K", bar, floor(100 * share), left);
}

void meter_run(Invocation *invocation, bool quiet)
{
    Scheduler *scheduler = invocation->scheduler;
    watched = scheduler->progress;
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    bool is_shown = !quiet && isatty(STDERR_FILENO);
    double start = wall_seconds(), drawn = start, slice = drawing_interval;
    for (SchedulerState state; (state = scheduler_advance(scheduler, wall_seconds() + slice)) != SCHEDULER_DONE;) {
        if (state == SCHEDULER_ESCAPED)
            escape(ESCAPE_OUT_OF_MEMORY);
        if (invocation->dispatcher)
            slice = dispatcher_exchange(invocation->dispatcher, scheduler);
        if (is_shown && wall_seconds() >= drawn + drawing_interval)
            draw_bar(progress_share(scheduler->progress), (drawn = wall_seconds()) - start);
    }
    if (drawn > start)
        fputs("\r\033[K", stderr);
}
