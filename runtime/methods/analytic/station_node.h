/* What the analytic stations, queues, servers, delays and links share: a node that is solved as one station. */
#ifndef METHODS_ANALYTIC_STATION_NODE_H
#define METHODS_ANALYTIC_STATION_NODE_H

#include "hybrid.h"
#include "theory/queues/station_model.h"
#include "visit_sums.h"

typedef struct {
    OrrAnswer throughput, bit_rate, loss, abandonment, service_level;
    OrrAnswer wait, wait_probability, queue_length, sojourn, in_system, utilization, busy, visits, residence;
    OrrAnswer wait_percentiles[ORR_PERCENTILES], sojourn_percentiles[ORR_PERCENTILES];
    OrrAnswer arrived, done, lost;
} Figures;

/* The first member of its star. */
typedef struct {
    Figures all; /* first, so that one list of metrics fits the star and each class */
    Figures *classes;
    OrrNode *node;

    OrrClassRandom service, weights;
    OrrNested speed;
    double rate; /* in place of `service` */
    int64_t servers, buffer;
    ServiceOrder discipline;
    bool preemptive;
    OrrClassRandom patience;
    double target;
    OrrOutput out, dropped, abandoned;

    OrrMixture *service_laws; /* by class, once they are needed */
    OrrList speeds;           /* `speed`, if it is given */
    bool is_table_cut;        /* more jobs can be present than it goes to, and their speeds may differ */
    size_t enough_servers;    /* what stands for servers="inf" where speeds differ; otherwise 0 */
    bool is_pool;             /* its servers are units, and its service is what jobs do while they hold one */
    StationModel model;
    StationAnswer result;
    Hybrid *hybrid; /* among simulated neighbours */
} Station;

static inline Station *station_of(const OrrNode *node)
{
    return node->star;
}

/* The steps of a station's node. `timing` has the service times: it is the station itself, or a queue's server. */
void station_prepare(Station *station, Station *timing);
void station_set_service(Station *timing, OrrNode *node);
void station_prepare_node(OrrNode *node);
void station_solve_node(OrrNode *node, bool is_last_round);
void station_report(OrrNode *node);
/* In the last round, as the answer's distribution does not outlast it. */
void station_report_distribution(Station *station);
/* Reports the TCP traffic on a line, in place of its own jobs. */
void station_report_line(Station *station, const OrrTcpLine *line);

/* In setup: joins the network, or in a simulation becomes a hybrid. */
void station_join(Station *station, const OrrNodeClass *node_class);
/* In a hybrid's input. Gives NULL if the particle has been dropped. */
const OrrNodeVisit *station_admit(Station *station, OrrParticle *particle);
/* The star's hooks. They do nothing under the analytic method. */
void station_settle(void *star);
void station_reset(void *star);

#endif
