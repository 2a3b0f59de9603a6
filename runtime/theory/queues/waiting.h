/* The distribution of the time at a first-come, first-served station, over the jobs that are served. */
#ifndef THEORY_QUEUES_WAITING_H
#define THEORY_QUEUES_WAITING_H

#include "occupancy.h"

typedef enum {
    WAITING_UNKNOWN,
    WAITING_EXPONENTIAL, /* a share waits an exponential time; service is exponential, or fixed if nobody waits */
    WAITING_STAGES,      /* a job waits for the exponential services of those that it finds */
    WAITING_TRANSFORM,   /* M/G/1, by inverting Pollaczek and Khinchine's transform: about three digits */
} WaitingForm;

typedef struct {
    WaitingForm form;
    OrrMixture service;
    double share, rate; /* for WAITING_TRANSFORM, `rate` is that of the arrivals */
    double servers, abandon_rate;
    Occupancy occupancy;
    double longest; /* where the tail of the wait is cut off; 0 if it is not */
} Waiting;

/* Each gives NaN where there is no formula. */

/* P(wait > time) */
double waiting_exceeds(const Waiting *waiting, double time);
/* `typical` is a time of the right order, such as the mean. */
double waiting_quantile(const Waiting *waiting, double probability, double typical);
/* Of the wait and the service together. */
double sojourn_quantile(const Waiting *waiting, double probability, double typical);

/* Of the jobs that get in behind so many others, the share that stays until served. */
static inline double staying_share(const Waiting *waiting, size_t ahead)
{
    double place = (double)ahead + 1 - waiting->servers, advance = waiting->servers / waiting->service.mean;
    return place > 0 ? advance / (advance + place * waiting->abandon_rate) : 1;
}

#endif
