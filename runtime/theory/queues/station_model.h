/* One station and what arrives at it: picks the best formula that applies, and says which. */
#ifndef THEORY_QUEUES_STATION_MODEL_H
#define THEORY_QUEUES_STATION_MODEL_H

#include "job_stream.h"
#include "theory/queues/service_order.h"
#include "waiting.h"

#include <stdint.h>

typedef struct {
    double rate;
    OrrMixture service;
    int64_t priority;
    double weight; /* under dps */
} StationDemand;

typedef struct {
    double servers, buffer; /* either may be INFINITY */
    ServiceOrder discipline;
    bool preemptive;
    double patience;        /* the mean of an exponential time; INFINITY if nobody gives up */
    bool service_from_size; /* so a job takes a related time at the next station */
    OrrJobStream arrivals;
    StationDemand *demands;
    size_t demand_count;
    OrrList speeds; /* by jobs present, if they differ */
} StationModel;

typedef struct {
    OrrFate *fates; /* one for each demand */
    double wait_probability;
    OrrAccuracy accuracy;
    bool exact_by_demand; /* otherwise only the totals are */
    bool is_baseless;     /* it would need a variance that is infinite */
    bool has_rough_rates; /* which jobs get through is approximate, although it reports no loss */
    double longest_wait;  /* that the buffer allows; INFINITY if there is no such bound */
    double slowness;      /* with `speeds`: the mean time of a service, over that at speed 1 */
    double past_speeds;   /* and the share of time in which more jobs are present than they and the servers number */
    const char *method;
    Waiting waiting;
    OrrJobStream departures;
} StationAnswer;

/* NULL if there is a formula; otherwise what there is none for. It does not depend on the rates. */
const char *station_refusal(const StationModel *model);
/* The answer lives in the scratch. */
StationAnswer station_solve(Scratch *scratch, const StationModel *model);

/* Turns the waits in order of arrival into those of the model's priorities. */
void priorities_apply(const StationModel *model, StationAnswer *answer);
/* Turns them into those of its weights. */
void weights_apply(Scratch *scratch, const StationModel *model, StationAnswer *answer);
bool has_priorities(const StationModel *model);

#endif
