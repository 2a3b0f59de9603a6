/* The parts of a descriptor that a station shares with a Queue and a Server. */
#ifndef ANALYTIC_STATION_H
#define ANALYTIC_STATION_H

#include "methods/analytic/station_node.h"
#include "stand_in.h"

/* In setup: adds the metrics that the options call for, and those of each class. */
void station_add_metrics(Station *station, bool has_service);
/* Likewise the utilization by class. */
void station_add_usage(Station *station);

/* clang-format off */
#define QUEUE_BINDINGS \
    {"discipline", ORR_FIELD(Station, discipline), .note = "sjf and gps have no formula"}, \
    {"preemptive", ORR_FIELD(Station, preemptive)}, \
    {"patience", ORR_FIELD(Station, patience), .note = "one exponential law for all jobs"}, \
    {"target", ORR_FIELD(Station, target)}

#define STATION_OUTPUTS(out_is_delayed) \
    {"out", ORR_FIELD(Station, out), .delayed = out_is_delayed}, \
    {"dropped", ORR_FIELD(Station, dropped), .optional = true}, \
    {"abandoned", ORR_FIELD(Station, abandoned), .optional = true}

#define QUEUE_METRICS \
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

#define UTILIZATION_METRIC \
    {"utilization", ORR_FIELD(Figures, utilization), .unit = "%", .doc = "Share of the servers' time spent serving"}

#define SERVER_METRICS \
    UTILIZATION_METRIC, \
    {"busy", ORR_FIELD(Figures, busy), .doc = "Servers serving, averaged over time", .detail = true}
/* clang-format on */

#endif
