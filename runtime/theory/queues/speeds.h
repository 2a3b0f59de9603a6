/* A station whose servers' speed goes by the jobs present, with Poisson arrivals: a chain of births and deaths. It
 * holds for exponential service, and for any under processor sharing. */
#ifndef THEORY_QUEUES_SPEEDS_H
#define THEORY_QUEUES_SPEEDS_H

#include <orrery/descriptor.h>

#include <math.h>

/* Of the chain, not counting an endless tail. */
#define MOST_SPEED_STATES 1e6

/* `speeds` are above 0, and the last holds on; without any it is 1. `jobs` is at least 1. */
static inline double speed_with(OrrList speeds, size_t jobs)
{
    return speeds.count ? speeds.items[(jobs < speeds.count ? jobs : speeds.count) - 1] : 1;
}

/* The work that all the servers do in a second. */
static inline double work_rate_with(OrrList speeds, double servers, size_t jobs)
{
    return fmin((double)jobs, servers) * speed_with(speeds, jobs);
}

/* The jobs present from which that no longer changes. */
static inline size_t steady_from(OrrList speeds, double servers)
{
    return (size_t)fmax((double)speeds.count, servers);
}

typedef struct {
    double loss, wait_probability; /* of arrivals; of those that get in */
    double busy, queue_length;
    double past_speeds; /* with no limit on the buffer: the share of time with more jobs than steady_from() */
} SpeedAnswer;

/* `load` is the work that arrives in a second. With no limit on the buffer, the servers must be able to carry it. */
SpeedAnswer speeds_solve(OrrList speeds, double servers, double buffer, double load);

#endif
