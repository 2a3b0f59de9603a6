/* What the failure of each single link does to a network. */
#ifndef NETWORK_FAILURES_H
#define NETWORK_FAILURES_H

#include "network/peaks.h"
#include "study/study.h"

typedef struct {
    size_t arc; /* of the link that is down both ways, or NO_FAILURE */
    CutTraffic cut;
    size_t busiest, overloaded; /* an arc, and a count of them */
    double offered;             /* to the busiest, over its rate */

    /* From a run; NULL and NaN until then. */
    const char *worst_metric;
    double worst_value;
    double loss; /* of the link that loses most */
    double throughput;
} Failure;

/* The intact network comes first, and stays first. */
typedef struct {
    Failure *items;
    size_t count;
    const char *rank_unit;
    bool were_run; /* all of them, with no error */
} Failures;

/* Warns of those that cut the network. */
Failures failures_list(const LoadedNetwork *loaded);
/* Schedules a run of each by the network's method. `rank` is a glob of metrics, of which the highest is the worst. */
void failures_schedule(Scheduler *scheduler, Failures *failures, const LoadedNetwork *loaded, const StudyOptions *study,
                       const char *rank);
/* The worst first: by the traffic that is cut off, then by the run, then by offered load. */
void failures_rank(const Failures *failures);

#endif
