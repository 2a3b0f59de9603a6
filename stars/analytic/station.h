/* What the analytic stations, queues, servers and links share: a node that is solved as one station. */
#ifndef ANALYTIC_STATION_H
#define ANALYTIC_STATION_H

#include "answers.h"
#include "methods/analytic/hybrid.h"
#include "theory/queues/station_model.h"

typedef struct {
    OrrAnswer throughput, bit_rate, loss, abandonment, service_level;
    OrrAnswer wait, wait_probability, queue_length, sojourn, in_system, utilization, busy;
    OrrAnswer wait_percentiles[ORR_PERCENTILES], sojourn_percentiles[ORR_PERCENTILES];
    OrrAnswer arrived, done, lost;
} Figures;

/* The first member of its star. */
typedef struct {
    Figures all; /* first, so that one list of metrics fits the star and each class */
    Figures *classes;
    OrrNode *node;

    OrrClassRandom service;
    double rate; /* in place of `service` */
    int64_t servers, buffer;
    ServiceOrder discipline;
    bool preemptive;
    OrrClassRandom patience;
    double target;
    OrrOutput out, dropped, abandoned;

    OrrMixture *service_laws; /* by class, once they are needed */
    StationModel model;
    StationAnswer result;
    Hybrid *hybrid; /* among simulated neighbours */
} Station;

static inline Station *station_of(const OrrNode *node)
{
    return node->star;
}

extern const OrrNodeClass station_node;

/* In setup: adds the metrics that the options call for, and those of each class. */
void station_add_metrics(Station *station, bool has_service);
/* The steps of station_node. `timing` has the service times: it is the station itself, or a queue's server. */
void station_prepare(Station *station, Station *timing);
void station_set_service(Station *timing, OrrNode *node);
void station_prepare_node(OrrNode *node);
void station_solve_node(OrrNode *node, bool is_last_round);
void station_report(OrrNode *node);
/* Reports the TCP traffic on a line, in place of its own jobs. */
void station_report_line(Station *station, const OrrTcpLine *line);

/* In setup: joins the network, or in a simulation becomes a hybrid. */
void station_join(Station *station, const OrrNodeClass *node_class);
/* In a hybrid's input. Gives NULL if the particle has been dropped. */
const OrrNodeVisit *station_admit(Station *station, OrrParticle *particle);
/* The star's hooks. They do nothing under the analytic method. */
void station_settle(void *star);
void station_reset(void *star);

/* clang-format off */
#define LINE_PARAMS \
    {"discipline", ORR_FIELD(Station, discipline), .value = "fifo", .choices = DISCIPLINE_CHOICES, \
     .doc = "Who goes next; sjf has no formula"}, \
    {"preemptive", ORR_FIELD(Station, preemptive), .value = "false", \
     .doc = "With priority or lifo: whether an arrival displaces a job in service"}, \
    {"patience", ORR_FIELD(Station, patience), .unit = "s", .range = "[0, inf]", .optional = true, \
     .doc = "How long a job waits before it gives up: exponential, and the same for all"}, \
    {"target", ORR_FIELD(Station, target), .unit = "s", .range = "[0, inf)", .optional = true, \
     .doc = "The longest wait that counts towards `service_level`"}

#define LINE_METRICS \
    {"throughput", ORR_FIELD(Figures, throughput), .unit = "1/s", .doc = "Jobs done per second"}, \
    {"loss", ORR_FIELD(Figures, loss), .unit = "%", .doc = "Share of arrivals that find no room"}, \
    {"wait", ORR_FIELD(Figures, wait), .unit = "s", .doc = "Mean wait of the jobs that are served"}, \
    {"wait_probability", ORR_FIELD(Figures, wait_probability), .unit = "%", \
     .doc = "Share of admitted jobs that have to wait"}, \
    {"queue_length", ORR_FIELD(Figures, queue_length), .doc = "Jobs waiting, averaged over time"}, \
    PERCENTILE_METRICS(Figures, wait_percentiles, "wait", "wait", true), \
    {"arrived", ORR_FIELD(Figures, arrived), .doc = "Jobs expected to arrive", .detail = true}, \
    {"done", ORR_FIELD(Figures, done), .doc = "Jobs expected to be served", .detail = true}, \
    {"lost", ORR_FIELD(Figures, lost), .doc = "Jobs expected to find no room or give up", .detail = true}

#define SERVER_METRICS \
    {"utilization", ORR_FIELD(Figures, utilization), .unit = "%", .doc = "Share of the servers' time spent serving"}, \
    {"busy", ORR_FIELD(Figures, busy), .doc = "Servers serving, averaged over time", .detail = true}
/* clang-format on */

#endif
