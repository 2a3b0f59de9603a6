#include "meter.h"

#include <math.h>
#include <signal.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static const double drawing_interval = 0.25;

/* A signal handler can reach nothing else. */
static OrrOperation *watched;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    orr_operation_cancel(watched);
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

static void erase_bar(void *is_drawn)
{
    if (*(bool *)is_drawn)
        fputs("\r\033[K", stderr);
    *(bool *)is_drawn = false;
}

static bool wants_bar(const Invocation *invocation)
{
    bool logs = option_value(invocation, "verbose") && !option_value(invocation, "log");
    return !option_value(invocation, "quiet") && !logs && isatty(STDERR_FILENO);
}

static void stop_watching(void *operation)
{
    signal(SIGINT, SIG_DFL);
    Console *console = &((OrrOperation *)operation)->invocation.console;
    erase_bar(console->context);
    console->before_writing = NULL;
}

void meter_run(OrrOperation *operation, Dispatcher *dispatcher)
{
    /* The first step reads the input, and is all that a command without runs takes. Ctrl-C ends that at once. */
    if (orr_operation_advance(operation, 0) == ORR_OPERATION_DONE)
        return;
    if (dispatcher)
        dispatcher_call_roll(dispatcher, operation);
    bool is_shown = wants_bar(&operation->invocation), is_drawn = false;
    operation->invocation.console.before_writing = erase_bar;
    operation->invocation.console.context = &is_drawn;
    watched = operation;
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    DEFER(stop_watching, operation);
    double start = wall_seconds(), drawn = start, slice = drawing_interval;
    while (orr_operation_advance(operation, slice) != ORR_OPERATION_DONE) {
        if (dispatcher)
            slice = dispatcher_exchange(dispatcher, operation);
        if (is_shown && wall_seconds() >= drawn + drawing_interval) {
            draw_bar(orr_operation_progress(operation), (drawn = wall_seconds()) - start);
            is_drawn = true;
        }
    }
}
