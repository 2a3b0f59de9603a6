#include "meter.h"

#include "base/host.h"

#include <math.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

/* A signal handler can reach nothing else. */
static atomic_bool interrupted;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    atomic_store(&interrupted, true);
}

static void draw_bar(const Progress *progress, double elapsed)
{
    double total = fmax((double)progress->planned, (double)progress->expected);
    double share = total > 0 ? fmin(1, (double)progress->done / total) : 0;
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

static void *keep_drawing(void *context)
{
    Meter *meter = context;
    double start = wall_seconds();
    bool drew = false;
    pthread_mutex_lock(&meter->lock);
    while (!meter->is_stopping) {
        struct timespec next;
        clock_gettime(CLOCK_REALTIME, &next);
        next.tv_nsec += 250000000;
        next.tv_sec += next.tv_nsec / 1000000000;
        next.tv_nsec %= 1000000000;
        if (pthread_cond_timedwait(&meter->stopping, &meter->lock, &next) != 0) {
            draw_bar(&meter->progress, wall_seconds() - start);
            drew = true;
        }
    }
    pthread_mutex_unlock(&meter->lock);
    if (drew)
        fputs("\r\033[K", stderr);
    return NULL;
}

void meter_start(Meter *meter, StudyOptions *options, bool quiet)
{
    *meter = (Meter){.lock = PTHREAD_MUTEX_INITIALIZER, .stopping = PTHREAD_COND_INITIALIZER};
    meter->is_shown = !quiet && isatty(STDERR_FILENO) && pthread_create(&meter->thread, NULL, keep_drawing, meter) == 0;
    options->progress = meter->is_shown ? &meter->progress : NULL;
    options->run.interrupt = &interrupted;
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
}

void meter_stop(Meter *meter)
{
    if (!meter->is_shown)
        return;
    pthread_mutex_lock(&meter->lock);
    meter->is_stopping = true;
    pthread_cond_signal(&meter->stopping);
    pthread_mutex_unlock(&meter->lock);
    pthread_join(meter->thread, NULL);
    meter->is_shown = false;
}
