/* What the failure of each link, member, node or group does to a network. */
#ifndef NETWORK_FAILURES_H
#define NETWORK_FAILURES_H

#include "network/peaks.h"
#include "study/study.h"

typedef struct {
    const FailureCase *outage;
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

/* In the first period. Warns of those that cut the network. */
Failures failures_list(Offered *offered, Outages outages);
/* Schedules a run of each by the network's method. `rank` is a glob of metrics, of which the highest is the worst. */
void failures_schedule(Scheduler *scheduler, Failures *failures, const LoadedNetwork *loaded, const StudyOptions *study,
                       const char *rank);
/* The worst first: by the traffic that is cut off, then by the run, then by offered load. */
void failures_rank(const Failures *failures);
/* The one that offers some link the highest load; the intact network if it is alone. */
const Failure *failures_heaviest(const Failures *failures);

#endif
